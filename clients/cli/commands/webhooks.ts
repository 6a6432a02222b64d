import type { Body, Reply } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { listing, localTime, show, table } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

type AddOptions = ConnectionOptions & { acceptRedirects?: boolean };

const queued = ({ delivery }: Reply<'POST /webhooks/:id/test'>): string =>
  `Queued as ${delivery.id}. \`andante webhooks deliveries\` shows the result.`;

export const webhooksCommand = commandGroup(
  'webhooks',
  'list, add, edit, test, disable and remove webhooks',
  [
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
          'No webhooks. `andante webhooks add URL EVENT` adds one.',
        ),
    }),
    clientCommand('add')
      .description('add a webhook, and print its signing secret once')
      .argument('<url>')
      .argument('<events...>', "such as lead_replied, or '*' for all")
      .option(
        '--accept-redirects',
        'Count a 3xx response as delivered. This is the default for script.google.com.',
      )
      .option('--no-accept-redirects', 'The opposite of --accept-redirects.')
      .action(async (url: string, events: Body<'POST /webhooks'>['events'], options: AddOptions) => {
        const { account: userId, acceptRedirects } = options;
        const { webhook, newSecret: secret } = await connect(options).call('POST /webhooks', {
          body: { url, events, generateSecret: true, userId, acceptRedirects },
        });
        show(options, { webhook, secret }, () =>
          table([
            ['Webhook', webhook.id],
            ['Secret', secret ?? 'Unchanged, because this webhook already exists.'],
          ]),
        );
      }),
    routeCommand('edit <id>', 'PATCH /webhooks/:id', {
      description: "change a webhook's name, its events, or whether it accepts redirects",
      only: ['name', 'events', 'acceptRedirects'],
      print: () => 'Saved.',
    }),
    routeCommand('test <id>', 'POST /webhooks/:id/test', {
      description: 'send a test event to a webhook',
      print: queued,
    }),
    routeCommand('disable <id>', 'PATCH /webhooks/:id', {
      description: 'disable a webhook, and hold its events',
      fixed: { active: false },
      only: [],
      print: () => 'Disabled. Its events are held until you enable it.',
    }),
    routeCommand('enable <id>', 'PATCH /webhooks/:id', {
      description: 'enable a webhook, and deliver the events that it missed',
      fixed: { active: true },
      only: ['discardHeldEvents'],
      flags: { discardHeldEvents: 'discard-held' },
      print: () => 'Enabled.',
    }),
    routeCommand('remove <id>', 'DELETE /webhooks/:id', { only: [], print: () => 'Removed.' }),
    routeCommand('deliveries', 'GET /webhooks/deliveries', {
      print: ({ deliveries }) =>
        listing(
          ['ID', 'WHEN', 'EVENT', 'STATUS', 'RESPONSE'],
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
  ],
);
