import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { followSubscription } from '../../core/alerts/digest-settings.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import { EVENT_TYPES } from '../../core/events/event-types.js';
import { checkOutboundUrl } from '../../core/network.js';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import { Secret } from '../../core/secret.js';
import { assertVersion, givenVersion, versionFrom, versionSchema } from '../../core/version.js';
import { disableWebhook, enableWebhook } from '../../core/webhooks/availability.js';
import { isSlackUrl } from '../../core/webhooks/slack.js';
import { countHeld, discardHeld } from '../../core/webhooks/store/held-deliveries.js';
import {
  deleteWebhook,
  endpointOf,
  findWebhook,
  listWebhooks,
  lockWebhook,
  rotateSecret,
  updateWebhook,
  type Webhook,
} from '../../core/webhooks/store/webhooks.js';
import { renewSubscription, subscribe } from '../../core/webhooks/subscribe.js';
import { displayUrl, isUsableSecret } from '../../core/webhooks/webhook.js';
import { deletionRoutes } from '../deletions/deletion-routes.js';
import { requireAccount } from '../http/auth.js';
import { type Call, route } from '../http/route.js';
import { found, idParams, nameSchema, userIdSchema } from '../http/schemas.js';

const subscribable = z.enum(['*', ...EVENT_TYPES]);
const eventsSchema = z
  .array(subscribable)
  .min(1)
  .max(100)
  .transform((events) => (events.includes('*') ? ['*' as const] : [...new Set(events)]))
  .describe('`*` stands for all events, also those that later releases add.');
const secretSchema = z
  .string()
  .min(1)
  .max(500)
  .refine(isUsableSecret, 'After whsec_ it needs base64, such as `openssl rand -base64 32` prints');

const webhookSchema = z.object({
  id: z.string(),
  name: z.string().nullable(),
  version: versionSchema,
  url: z.string().describe('With anything that could be a credential starred out.'),
  events: z.array(subscribable),
  accountId: z.string().nullable(),
  format: z.enum(['json', 'slack']),
  secret: z.literal('***'),
  active: z.boolean(),
  disabledReason: z.string().nullable(),
  failingSince: timestamp.nullable(),
  heldEvents: z.number().describe('The events that it missed while it was disabled, and is still to get.'),
  createdAt: timestamp,
  updatedAt: timestamp,
});
const oneWebhook = z.object({ webhook: webhookSchema });
const withNewSecret = oneWebhook.extend({
  newSecret: z.string().nullable().describe('The secret, if this call generated one. It is shown only once.'),
});

const generateSecret = (): string => `whsec_${randomBytes(32).toString('base64')}`;

const versionOf = ({ name, events, active }: Webhook): string => versionFrom(name, events, active);

async function present({ store }: Call, webhook: Webhook): Promise<z.infer<typeof webhookSchema>> {
  return {
    ...webhook,
    url: webhook.sealedUrl
      ? displayUrl(endpointOf(store.cipher, webhook, store.clock.now()).url.reveal())
      : '***',
    secret: '***',
    version: versionOf(webhook),
    heldEvents: await countHeld(store.db, webhook),
  };
}

export function getWebhook({ store, tenant }: Call, id: string): Promise<Webhook> {
  return found(findWebhook(store.db, tenant.id, id), 'webhook', '/api/webhooks');
}

export const webhookRoutes = [
  route({
    method: 'POST',
    path: '/webhooks',
    name: 'createWebhook',
    summary: 'Subscribe an endpoint to events',
    description: 'If a webhook with the same URL, events, secret and account exists, that one is returned.',
    headers: ['Idempotency-Key'],
    body: z.strictObject({
      url: z.string(),
      name: nameSchema.optional().describe('Tells it from other webhooks on the same host.'),
      events: eventsSchema,
      secret: secretSchema.optional().describe('Signs each delivery. Only a hooks.slack.com URL needs none.'),
      generateSecret: z
        .boolean()
        .optional()
        .describe('In place of `secret`: Andante makes one and shows it once.'),
      userId: userIdSchema.optional().describe("Only this account's events."),
      format: z
        .enum(['json', 'slack'])
        .optional()
        .describe('`slack` for a hooks.slack.com URL, and otherwise `json`.'),
    }),
    status: 201,
    data: withNewSecret,
    async handle(call) {
      const { body, tenant, config, store } = call;
      const url = checkOutboundUrl(body.url, config.ANDANTE_ALLOW_NETWORKS, 'webhook');
      const generated = body.generateSecret && !body.secret ? generateSecret() : null;
      const secret = body.secret ?? generated;
      if (!secret && !isSlackUrl(url)) {
        throw new AndanteError(
          'invalid_request',
          'body.secret: Only a hooks.slack.com URL can do without a secret.',
          forPrograms('Make one with `openssl rand -hex 32`.'),
        ).at('secret', 'Enter a secret. Only Slack can do without one.');
      }
      const webhook = {
        tenantId: tenant.id,
        name: body.name,
        accountId: body.userId ? (await requireAccount(store.db, tenant, body.userId)).id : null,
        url: new Secret(url.href),
        secret: secret ? new Secret(secret) : null,
        events: body.events,
        format: isSlackUrl(url) ? 'slack' : (body.format ?? 'json'),
      };
      const { id, created } = await call.once(
        async (tx, id) => {
          await subscribe(tx, { id, ...webhook });
          await followSubscription(tx, tenant.id, webhook.events);
          return generated;
        },
        (tx) => renewSubscription(tx, { ...webhook, isSecretGenerated: generated !== null }),
      );
      return { webhook: await present(call, await getWebhook(call, id)), newSecret: created ?? null };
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
      return { webhooks: await Promise.all(rows.map((webhook) => present(call, webhook))), nextCursor };
    },
  }),
  route({
    method: 'PATCH',
    path: '/webhooks/:id',
    name: 'updateWebhook',
    summary: "Change a webhook's name or events, or enable or disable it",
    description: 'The events of a disabled webhook are held, and delivered once it is enabled again.',
    params: idParams,
    body: z.strictObject({
      version: givenVersion,
      name: nameSchema.nullish(),
      events: eventsSchema.optional(),
      active: z.boolean().optional(),
      discardHeldEvents: z.boolean().optional().describe('Never deliver the events that are held now.'),
    }),
    data: oneWebhook,
    async handle(call) {
      const { id } = await getWebhook(call, call.params.id);
      const { version, name, events, active, discardHeldEvents } = call.body;
      await call.store.transact(async (tx) => {
        const webhook = await found(lockWebhook(tx, id), 'webhook', '/api/webhooks');
        assertVersion(version, versionOf(webhook));
        if (events || name !== undefined)
          await updateWebhook(tx, webhook, { name, events, updatedAt: tx.now });
        if (events) await followSubscription(tx, webhook.tenantId, events);
        if (active === false) await disableWebhook(tx, webhook, null);
        if (discardHeldEvents) await discardHeld(tx, webhook);
        if (active) await enableWebhook(tx, webhook);
      });
      return { webhook: await present(call, await getWebhook(call, id)) };
    },
  }),
  route({
    method: 'POST',
    path: '/webhooks/:id/rotate',
    name: 'rotateWebhookSecret',
    summary: 'Give a webhook a new secret',
    description: 'For a day, deliveries are signed with the old one as well.',
    headers: ['Idempotency-Key'],
    params: idParams,
    body: z.strictObject({
      secret: secretSchema.optional().describe('If it is left out, one is made and shown once.'),
    }),
    data: withNewSecret,
    async handle(call) {
      const { id } = await getWebhook(call, call.params.id);
      const secret = call.body.secret ?? generateSecret();
      const { created } = await call.once(async (tx) => {
        await rotateSecret(
          tx,
          await found(lockWebhook(tx, id), 'webhook', '/api/webhooks'),
          new Secret(secret),
        );
        return call.body.secret ? null : secret;
      });
      return { webhook: await present(call, await getWebhook(call, id)), newSecret: created ?? null };
    },
  }),
  ...deletionRoutes({
    path: '/webhooks/:id',
    name: 'deleteWebhook',
    summary: 'Delete a webhook and drop its undelivered events',
    params: idParams,
    data: z.object({ id: z.string() }),
    async prepare(call) {
      const webhook = await getWebhook(call, call.params.id);
      return (tx) => deleteWebhook(tx.db, webhook);
    },
    reply: ({ params }) => params,
  }),
];
