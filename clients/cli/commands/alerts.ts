import { digestAsText } from '../../../core/webhooks/digest-words.js';
import type { Reply } from '../../typed/index.js';
import { listing, localTime, printable } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

function describeSettings({ digest: { hour, timeZone, nextAt } }: Reply<'GET /digest'>): string {
  if (!nextAt) return 'The daily digest is off. `andante digest set --hour 8` turns it on.';
  const zone = timeZone ?? "the first account's time zone";
  return `The daily digest is sent at ${hour}:00 in ${zone}. The next is due on ${localTime(nextAt)}.`;
}

export const alertCommands = [
  routeCommand('attention', 'GET /attention', {
    description: 'show everything that needs your attention',
    print: ({ items, paused }) =>
      listing(
        ['KIND', 'WHAT'],
        [...items, ...paused].map(({ kind, message }) => [kind, message]),
        'Nothing needs you just now.',
      ),
  }),
  commandGroup('digest', 'set and preview the daily digest', [
    routeCommand('show', 'GET /digest', { print: describeSettings }),
    routeCommand('set', 'PATCH /digest', {
      description: 'turn the digest on, and choose its hour and time zone',
      fixed: { enabled: true },
      print: describeSettings,
    }),
    routeCommand('off', 'PATCH /digest', {
      description: 'turn the digest off',
      fixed: { enabled: false },
      only: [],
      print: describeSettings,
    }),
    routeCommand('preview', 'GET /digest/preview', {
      print: ({ preview }) => digestAsText(preview, printable),
    }),
  ]),
];
