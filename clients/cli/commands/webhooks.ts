import { Command } from 'commander';
import type { Body, Reply } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { type ListingOptions, listingCommand, pageOf, showListing } from '../listing.js';
import { localTime, show, table } from '../output.js';

type Delivery = Reply<'GET /webhooks/deliveries'>['deliveries'][number];

const queued = ({ delivery }: { delivery: Delivery }): string =>
  `Queued as ${delivery.id}. \`andante webhooks deliveries\` shows how it went.`;

export const webhooksCommand = new Command('webhooks')
  .description('show, add, test, disable and remove webhooks')
  .addCommand(
    listingCommand('list')
      .description('show the webhooks')
      .action(async (options: ListingOptions) => {
        const page = await connect(options).call('GET /webhooks', { query: pageOf(options) });
        showListing(options, page, {
          head: ['ID', 'STATE', 'HELD', 'URL', 'EVENTS'],
          rows: page.webhooks.map(({ id, active, failingSince, heldEvents, url, events }) => [
            id,
            active ? (failingSince ? 'failing' : 'active') : 'disabled',
            heldEvents,
            url,
            events.join(', '),
          ]),
          ifEmpty: 'No webhooks. `andante webhooks add URL EVENT` makes one.',
        });
      }),
    { isDefault: true },
  )
  .addCommand(
    clientCommand('add')
      .description('add one, and print its signing secret once')
      .argument('<url>')
      .argument('<events...>', 'such as lead_replied')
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
  )
  .addCommand(
    clientCommand('test')
      .description('send it a test event')
      .argument('<id>')
      .action(async (id: string, options: ConnectionOptions) =>
        show(options, await connect(options).call('POST /webhooks/:id/test', { params: { id } }), queued),
      ),
  )
  .addCommand(
    clientCommand('disable')
      .description('stop posting to it, and hold its events')
      .argument('<id>')
      .action(async (id: string, options: ConnectionOptions) =>
        show(
          options,
          await connect(options).call('PATCH /webhooks/:id', { params: { id }, body: { active: false } }),
          () => 'Disabled. Its events are held until you enable it.',
        ),
      ),
  )
  .addCommand(
    clientCommand('enable')
      .description('post to it again, beginning with the events that it missed')
      .argument('<id>')
      .option('--discard-held', 'do not deliver the events that it missed')
      .action(async (id: string, options: ConnectionOptions & { discardHeld?: boolean }) =>
        show(
          options,
          await connect(options).call('PATCH /webhooks/:id', {
            params: { id },
            body: { active: true, discardHeldEvents: options.discardHeld },
          }),
          () => 'Enabled.',
        ),
      ),
  )
  .addCommand(
    clientCommand('remove')
      .description('remove one')
      .argument('<id>')
      .action(async (id: string, options: ConnectionOptions) =>
        show(
          options,
          await connect(options).call('DELETE /webhooks/:id', { params: { id } }),
          () => 'Removed.',
        ),
      ),
  )
  .addCommand(
    listingCommand('deliveries')
      .description('show the latest deliveries')
      .option('--webhook <id>')
      .option('--status <status>', 'pending, held, delivered or failed')
      .action(async (options: ListingOptions & { webhook?: string; status?: Delivery['status'] }) => {
        const page = await connect(options).call('GET /webhooks/deliveries', {
          query: { ...pageOf(options), webhookId: options.webhook, status: options.status },
        });
        showListing(options, page, {
          head: ['ID', 'WHEN', 'EVENT', 'STATUS', 'ANSWER'],
          rows: page.deliveries.map(({ id, createdAt, event, status, error, statusCode }) => [
            id,
            localTime(createdAt),
            event,
            status,
            error ?? statusCode,
          ]),
          ifEmpty: 'No deliveries.',
        });
      }),
  )
  .addCommand(
    clientCommand('replay')
      .description('send a delivery again')
      .argument('<delivery>')
      .action(async (id: string, options: ConnectionOptions) =>
        show(
          options,
          await connect(options).call('POST /webhooks/deliveries/:id/replay', { params: { id } }),
          queued,
        ),
      ),
  );
