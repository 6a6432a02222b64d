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
  .describe('Use `*` for all events, including those that later releases add.');
const secretSchema = z
  .string()
  .min(1)
  .max(500)
  .refine(isUsableSecret, 'After whsec_ it needs base64, such as `openssl rand -base64 32` prints');

const acceptRedirectsSchema = z
  .boolean()
  .describe(
    'Count a 3xx response as delivered. The redirect is not followed. It is on by default only for script.google.com.',
  );

const webhookSchema = z.object({
  id: z.string(),
  name: z.string().nullable(),
  version: versionSchema,
  url: z.string().describe('Any part that could be a credential is replaced with `***`.'),
  events: z.array(subscribable),
  accountId: z.string().nullable(),
  format: z.enum(['json', 'slack']),
  acceptRedirects: acceptRedirectsSchema,
  secret: z.literal('***'),
  active: z.boolean(),
  disabledReason: z
    .string()
    .nullable()
    .describe('Why Andante disabled it. Null if it is active or you disabled it.'),
  failingSince: timestamp
    .nullable()
    .describe('When the endpoint began to fail. Null after a successful delivery.'),
  heldEvents: z.number().describe('How many events it missed while it was disabled, and has yet to receive.'),
  createdAt: timestamp,
  updatedAt: timestamp,
});
const oneWebhook = z.object({ webhook: webhookSchema });
const withNewSecret = oneWebhook.extend({
  newSecret: z.string().nullable().describe('The secret, if this call generated one. It is shown only once.'),
});

const generateSecret = (): string => `whsec_${randomBytes(32).toString('base64')}`;

function versionOf({ name, events, active, acceptRedirects }: Webhook): string {
  const chosen = acceptRedirects === null ? [] : [acceptRedirects];
  return versionFrom(name, events, active, ...chosen);
}

async function present({ store }: Call, webhook: Webhook): Promise<z.infer<typeof webhookSchema>> {
  const endpoint = webhook.sealedUrl ? endpointOf(store.cipher, webhook, store.clock.now()) : undefined;
  return {
    ...webhook,
    url: endpoint ? displayUrl(endpoint.url.reveal()) : '***',
    acceptRedirects: endpoint?.acceptRedirects ?? false,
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
    description:
      'If a webhook with the same URL, events, secret, format and account exists, it is returned and no second one is created.',
    headers: ['Idempotency-Key'],
    body: z.strictObject({
      url: z.string(),
      name: nameSchema
        .optional()
        .describe('A label that tells it apart from other webhooks on the same host.'),
      events: eventsSchema,
      secret: secretSchema
        .optional()
        .describe(
          'Signs each delivery. Required unless you set `generateSecret` or the URL is on hooks.slack.com.',
        ),
      generateSecret: z
        .boolean()
        .optional()
        .describe('Have Andante generate the secret, and return it once as `newSecret`.'),
      userId: userIdSchema.optional().describe('Send only the events of this account.'),
      format: z
        .enum(['json', 'slack'])
        .optional()
        .describe('The default is `slack` for a hooks.slack.com URL, and `json` for any other.'),
      acceptRedirects: acceptRedirectsSchema.optional(),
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
          'body.secret: A webhook needs a secret, unless its URL is on hooks.slack.com.',
          forPrograms('Set `generateSecret` to true, or generate one with `openssl rand -hex 32`.'),
        ).at('secret', 'Enter a secret. Only a Slack webhook works without one.');
      }
      const webhook = {
        tenantId: tenant.id,
        name: body.name,
        accountId: body.userId ? (await requireAccount(store.db, tenant, body.userId)).id : null,
        url: new Secret(url.href),
        secret: secret ? new Secret(secret) : null,
        events: body.events,
        acceptRedirects: body.acceptRedirects,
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
    summary: "Change a webhook's settings, or enable or disable it",
    description: 'The events of a disabled webhook are held, and delivered once it is enabled again.',
    params: idParams,
    body: z.strictObject({
      version: givenVersion,
      name: nameSchema.nullish(),
      events: eventsSchema.optional(),
      acceptRedirects: acceptRedirectsSchema.optional(),
      active: z.boolean().optional(),
      discardHeldEvents: z
        .boolean()
        .optional()
        .describe('Delete the held deliveries, so that those events are never sent.'),
    }),
    data: oneWebhook,
    async handle(call) {
      const { id } = await getWebhook(call, call.params.id);
      const { version, name, events, acceptRedirects, active, discardHeldEvents } = call.body;
      await call.store.transact(async (tx) => {
        const webhook = await found(lockWebhook(tx, id), 'webhook', '/api/webhooks');
        assertVersion(version, versionOf(webhook));
        if (events || name !== undefined || acceptRedirects !== undefined)
          await updateWebhook(tx, webhook, { name, events, acceptRedirects, updatedAt: tx.now });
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
    description: 'For the next 24 hours, deliveries are signed with both the old and the new secret.',
    headers: ['Idempotency-Key'],
    params: idParams,
    body: z.strictObject({
      secret: secretSchema
        .optional()
        .describe('If you omit it, Andante generates one and returns it once as `newSecret`.'),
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
    summary: 'Delete a webhook and its pending deliveries',
    params: idParams,
    data: z.object({ id: z.string() }),
    async prepare(call) {
      const webhook = await getWebhook(call, call.params.id);
      return (tx) => deleteWebhook(tx.db, webhook);
    },
    reply: ({ params }) => params,
  }),
];
