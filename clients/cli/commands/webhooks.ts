import type { Body, Reply } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { listing, localTime, show, table } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

const queued = ({ delivery }: Reply<'POST /webhooks/:id/test'>): string =>
  `Queued as ${delivery.id}. \`andante webhooks deliveries\` shows how it went.`;

export const webhooksCommand = commandGroup('webhooks', 'show, add, test, disable and remove webhooks', [
  routeCommand('list', 'GET /webhooks', {
    print: ({ webhooks }) =>
      listing(
        ['ID', 'STATE', 'HELD', 'URL', 'EVENTS'],
        webhooks.map(({ id, active, failingSince, heldEvents, url, events }) => [
          id,
          active ? (failingSince ? 'failing' : 'active') : 'disabled',
          heldEvents,
          url,
          events.join(', '),
        ]),
        'No webhooks. `andante webhooks add URL EVENT` makes one.',
      ),
  }),
  clientCommand('add')
    .description('add one, and print its signing secret once')
    .argument('<url>')
    .argument('<events...>', "such as lead_replied, or '*' for all")
    .action(async (url: string, events: Body<'POST /webhooks'>['events'], options: ConnectionOptions) => {
      const { webhook, newSecret: secret } = await connect(options).call('POST /webhooks', {
        body: { url, events, generateSecret: true, userId: options.account },
      });
      show(options, { webhook, secret }, () =>
        table([
          ['Webhook', webhook.id],
          ['Secret', secret ?? 'Unchanged, because this webhook already exists.'],
        ]),
      );
    }),
  routeCommand('test <id>', 'POST /webhooks/:id/test', {
    description: 'send it a test event',
    print: queued,
  }),
  routeCommand('disable <id>', 'PATCH /webhooks/:id', {
    description: 'stop posting to it, and hold its events',
    fixed: { active: false },
    only: [],
    print: () => 'Disabled. Its events are held until you enable it.',
  }),
  routeCommand('enable <id>', 'PATCH /webhooks/:id', {
    description: 'post to it again, beginning with the events that it missed',
    fixed: { active: true },
    only: ['discardHeldEvents'],
    flags: { discardHeldEvents: 'discard-held' },
    print: () => 'Enabled.',
  }),
  routeCommand('remove <id>', 'DELETE /webhooks/:id', { only: [], print: () => 'Removed.' }),
  routeCommand('deliveries', 'GET /webhooks/deliveries', {
    print: ({ deliveries }) =>
      listing(
        ['ID', 'WHEN', 'EVENT', 'STATUS', 'ANSWER'],
        deliveries.map(({ id, createdAt, event, status, error, statusCode }) => [
          id,
          localTime(createdAt),
          event,
          status,
          error ?? statusCode,
        ]),
        'No deliveries.',
      ),
  }),
  routeCommand('replay <delivery>', 'POST /webhooks/deliveries/:id/replay', { print: queued }),
]);
