import { z } from 'zod';
import { EVENT_TYPES } from '../../core/events/event-types.js';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import { recordEvent } from '../../core/webhooks/record-event.js';
import { replayDelivery } from '../../core/webhooks/replay.js';
import { type Delivery, findDelivery, listDeliveries } from '../../core/webhooks/store/deliveries.js';
import { listEvents } from '../../core/webhooks/store/events.js';
import { ENDPOINT_IS_LOST } from '../../core/webhooks/store/webhooks.js';
import { DELIVERY_STATUSES, deliveryAttemptSchema } from '../../core/webhooks/webhook.js';
import { type Call, route } from '../http/route.js';
import { accountFilter, found, idParams } from '../http/schemas.js';
import { watch } from '../jobs/direct-call.js';
import { getWebhook } from './routes.js';

const deliverySchema = z.object({
  id: z.string(),
  webhookId: z.string(),
  eventId: z.string(),
  event: z.enum(EVENT_TYPES),
  status: z.enum(DELIVERY_STATUSES),
  attempts: z.number(),
  ...deliveryAttemptSchema.omit({ at: true }).partial().shape,
  log: z
    .array(deliveryAttemptSchema)
    .describe('Every attempt, oldest first. The fields of the last one are repeated on the delivery.'),
  nextAttemptAt: timestamp.nullable(),
  createdAt: timestamp,
});

const delivering = {
  method: 'POST',
  headers: ['Idempotency-Key'],
  params: idParams,
  data: z.object({ delivery: deliverySchema }),
} as const;

const present = (delivery: Delivery): z.infer<typeof deliverySchema> => ({
  ...delivery,
  ...delivery.log.at(-1),
});

function getDelivery({ store, tenant }: Call, id: string): Promise<Delivery> {
  return found(findDelivery(store.db, id, tenant.id), 'delivery', '/api/webhooks/deliveries');
}

async function afterFirstAttempt(
  call: Call,
  id: string,
): Promise<{ delivery: z.infer<typeof deliverySchema> }> {
  return {
    delivery: present(
      await watch(
        () => getDelivery(call, id),
        ({ attempts }) => attempts > 0,
      ),
    ),
  };
}

export const eventRoutes = [
  route({
    ...delivering,
    path: '/webhooks/:id/test',
    name: 'testWebhook',
    summary: "Send one test event, and show the endpoint's response",
    async handle(call) {
      const { id: webhookId, tenantId, accountId, sealedUrl } = await getWebhook(call, call.params.id);
      if (!sealedUrl) throw ENDPOINT_IS_LOST;
      const data = { webhookId, message: 'This is a test from Andante.' };
      const { id } = await call.once((tx, id) =>
        recordEvent(tx, { tenantId, accountId }, 'webhook_test', data, { id, webhookId }),
      );
      return afterFirstAttempt(call, id);
    },
  }),
  route({
    method: 'GET',
    path: '/webhooks/deliveries',
    name: 'listDeliveries',
    summary: 'List deliveries with their attempts, newest first',
    query: pageQuery.extend({
      webhookId: idParams.shape.id.optional(),
      status: z.enum(DELIVERY_STATUSES).optional(),
    }),
    data: z.object({ deliveries: z.array(deliverySchema), nextCursor }),
    async handle({ store, tenant, query }) {
      const { rows, nextCursor } = await listDeliveries(
        store.db,
        tenant.id,
        { webhookId: query.webhookId, status: query.status },
        query,
      );
      return { deliveries: rows.map(present), nextCursor };
    },
  }),
  route({
    ...delivering,
    path: '/webhooks/deliveries/:id/replay',
    name: 'replayDelivery',
    summary: 'Deliver an event again, with the same id',
    description: 'Returns 409 if the webhook is disabled, or if the event is still pending or held for it.',
    async handle(call) {
      const delivery = await getDelivery(call, call.params.id);
      const { id } = await call.once((tx, id) => replayDelivery(tx, delivery, id));
      return afterFirstAttempt(call, id);
    },
  }),
  route({
    method: 'GET',
    path: '/events',
    name: 'listEvents',
    summary: 'List events, to poll for them without a webhook',
    headers: ['X-User-Id'],
    query: pageQuery.extend({
      ...accountFilter,
      event: z.enum(EVENT_TYPES).optional(),
      order: z.enum(['asc', 'desc']).default('asc'),
    }),
    data: z.object({
      events: z.array(
        z.object({
          id: z.string(),
          event: z.enum(EVENT_TYPES),
          tenantId: z.string(),
          tenantName: z.string(),
          timestamp,
          data: z.record(z.string(), z.unknown()),
        }),
      ),
      nextCursor,
      pollCursor: z.string().describe('Pass it as `cursor` in your next request to get only newer events.'),
    }),
    async handle(call) {
      const { store, tenant, query } = call;
      const { rows, nextCursor } = await listEvents(
        store.db,
        { ...(await call.scope(query.userId)), type: query.event },
        query,
        query.order,
      );
      return {
        events: rows.map((row) => ({
          ...row,
          event: row.type,
          tenantName: tenant.name,
          timestamp: row.createdAt,
        })),
        nextCursor,
        pollCursor: String(rows.length > 0 ? Math.max(...rows.map(({ seq }) => seq)) : (query.cursor ?? 0)),
      };
    },
  }),
];
