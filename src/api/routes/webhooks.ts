import { z } from 'zod';
import { EVENT_TYPES } from '../../domain/events.js';
import { checkOutboundUrl } from '../../domain/network.js';
import { Secret } from '../../domain/secret.js';
import { displayUrl } from '../../domain/webhook.js';
import {
  createWebhook,
  deleteWebhook,
  endpointOf,
  findWebhook,
  listWebhooks,
  type Webhook,
} from '../../store/webhooks.js';
import { type Call, type Route, route } from '../http/route.js';
import { found, idParams, nextCursor, pageQuery, timestamp } from '../http/schemas.js';

const webhookSchema = z.object({
  id: z.string(),
  url: z.string().describe('With anything that could be a credential starred out.'),
  events: z.array(z.enum(EVENT_TYPES)),
  secret: z.literal('***'),
  active: z.boolean(),
  createdAt: timestamp,
  updatedAt: timestamp,
});

function present({ store }: Call, webhook: Webhook): z.infer<typeof webhookSchema> {
  return { ...webhook, url: displayUrl(endpointOf(store.cipher, webhook).url.reveal()), secret: '***' };
}

function getWebhook({ store, tenant }: Call, id: string): Promise<Webhook> {
  return found(findWebhook(store.db, tenant.id, id), 'webhook', '/api/webhooks');
}

export const webhookRoutes: Route[] = [
  route({
    method: 'POST',
    path: '/webhooks',
    name: 'createWebhook',
    summary: 'Subscribe an endpoint to events',
    headers: ['Idempotency-Key'],
    body: z.strictObject({
      url: z.string(),
      events: z.array(z.enum(EVENT_TYPES)).min(1).max(100),
      secret: z
        .string()
        .min(1)
        .max(500)
        .describe('Signs each delivery. Make one with `openssl rand -hex 32`.'),
    }),
    status: 201,
    data: z.object({ webhook: webhookSchema }),
    async handle(call) {
      const { body, tenant, config } = call;
      const url = new Secret(checkOutboundUrl(body.url, config.ANDANTE_ALLOW_NETWORKS, 'webhook').href);
      const webhook = {
        tenantId: tenant.id,
        url,
        secret: new Secret(body.secret),
        events: [...new Set(body.events)],
      };
      const { id } = await call.once((tx, id) => createWebhook(tx, { id, ...webhook }));
      return { webhook: present(call, await getWebhook(call, id)) };
    },
  }),
  route({
    method: 'GET',
    path: '/webhooks',
    name: 'listWebhooks',
    summary: 'List webhooks',
    query: pageQuery,
    data: z.object({ webhooks: z.array(webhookSchema), nextCursor }),
    async handle(call) {
      const { rows, nextCursor } = await listWebhooks(call.store.db, call.tenant.id, call.query);
      return { webhooks: rows.map((webhook) => present(call, webhook)), nextCursor };
    },
  }),
  route({
    method: 'DELETE',
    path: '/webhooks/:id',
    name: 'deleteWebhook',
    summary: 'Delete a webhook and drop its undelivered events',
    params: idParams,
    data: z.object({ id: z.string() }),
    async handle(call) {
      const webhook = await getWebhook(call, call.params.id);
      await deleteWebhook(call.store.db, webhook);
      return webhook;
    },
  }),
];
