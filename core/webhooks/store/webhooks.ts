import type { Updateable } from 'kysely';
import { type Selectable, sql } from 'kysely';
import { AndanteError } from '../../errors.js';
import type { Secret } from '../../secret.js';
import type { Cipher } from '../../store/cipher.js';
import type { Db } from '../../store/database.js';
import { takeLock } from '../../store/locks.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import { openColumn, sealColumn } from '../../store/sealed-columns.js';
import type { Tx } from '../../store/store.js';
import { DAY } from '../../time.js';
import type { EventType } from '../events.js';
import { acceptsRedirectsByDefault } from '../webhook.js';

export type Webhook = Selectable<Tables['webhooks']>;

export interface Endpoint {
  url: Secret;
  /** The current one first. For a day after a rotation, the old one signs too. */
  secrets: Secret[];
  format: Webhook['format'];
  acceptRedirects: boolean;
}

export interface NewWebhook extends Pick<Webhook, 'id' | 'tenantId' | 'accountId' | 'events' | 'format'> {
  name?: string;
  acceptRedirects?: boolean;
  url: Secret;
  secret: Secret | null;
}

export const ENDPOINT_IS_LOST = new AndanteError(
  'conflict',
  "This webhook's URL and secret were encrypted with a key that Andante no longer has.",
  'Add it again with the same events, account and format. The new webhook replaces it, and gets its held events.',
);

/** Makes registrations of one tenant take turns, since encrypted URLs cannot have a unique index. */
export async function lockWebhooksOf(tx: Tx, tenantId: string): Promise<void> {
  await takeLock(tx, 'webhooks', tenantId);
}

export async function insertWebhook(tx: Tx, { url, secret, ...webhook }: NewWebhook): Promise<void> {
  await tx.db
    .insertInto('webhooks')
    .values({
      ...webhook,
      sealedUrl: sealColumn(tx.cipher, 'webhooks.sealedUrl', webhook.id, url),
      sealedSecret: secret && sealColumn(tx.cipher, 'webhooks.sealedSecret', webhook.id, secret),
      createdAt: tx.now,
      updatedAt: tx.now,
    })
    .execute();
}

export function endpointOf(cipher: Cipher, webhook: Webhook, now: number): Endpoint {
  const { id, sealedUrl, sealedSecret, sealedOldSecret, oldSecretUntil, format } = webhook;
  if (!sealedUrl) throw ENDPOINT_IS_LOST;
  const current = sealedSecret ? [openColumn(cipher, 'webhooks.sealedSecret', id, sealedSecret)] : [];
  const old =
    sealedOldSecret && now < Number(oldSecretUntil)
      ? [openColumn(cipher, 'webhooks.sealedOldSecret', id, sealedOldSecret)]
      : [];
  const url = openColumn(cipher, 'webhooks.sealedUrl', id, sealedUrl);
  return {
    url,
    secrets: [...current, ...old],
    format,
    acceptRedirects: webhook.acceptRedirects ?? acceptsRedirectsByDefault(new URL(url.reveal())),
  };
}

export function lockWebhook(tx: Tx, id: string): Promise<Webhook | undefined> {
  return tx.db.selectFrom('webhooks').selectAll().where('id', '=', id).forNoKeyUpdate().executeTakeFirst();
}

/** Also changes `webhook` itself, so that the caller sees the new values. */
export async function updateWebhook(
  tx: Tx,
  webhook: Webhook,
  change: Updateable<Tables['webhooks']>,
): Promise<void> {
  Object.assign(
    webhook,
    await tx.db
      .updateTable('webhooks')
      .set(change)
      .where('id', '=', webhook.id)
      .returningAll()
      .executeTakeFirst(),
  );
}

export async function rotateSecret(tx: Tx, webhook: Webhook, secret: Secret): Promise<void> {
  const [old] = endpointOf(tx.cipher, webhook, tx.now.getTime()).secrets;
  await updateWebhook(tx, webhook, {
    sealedSecret: sealColumn(tx.cipher, 'webhooks.sealedSecret', webhook.id, secret),
    sealedOldSecret: old && sealColumn(tx.cipher, 'webhooks.sealedOldSecret', webhook.id, old),
    oldSecretUntil: new Date(tx.now.getTime() + DAY),
    updatedAt: tx.now,
  });
}

export function findWebhook(db: Db, tenantId: string, id: string): Promise<Webhook | undefined> {
  return db
    .selectFrom('webhooks')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .where('id', '=', id)
    .executeTakeFirst();
}

export function listWebhooks(db: Db, tenantId: string, page: PageQuery): Promise<Page<Webhook>> {
  return readPage(db.selectFrom('webhooks').selectAll().where('tenantId', '=', tenantId), page);
}

/** Every lead has several of these, which would flood a channel that people read. */
const FOR_PROGRAMS: readonly EventType[] = ['lead_started', 'lead_updated'];

export function findSubscribers(
  db: Db,
  event: { tenantId: string; accountId: string | null; type: EventType },
): Promise<Pick<Webhook, 'id' | 'active'>[]> {
  // There is a digest of the whole tenant and one of each account that has a webhook, and no webhook may get both.
  const isForIt =
    event.type === 'daily_digest'
      ? sql<boolean>`account_id is not distinct from ${event.accountId}`
      : sql<boolean>`coalesce(account_id = ${event.accountId}, true)`;
  return db
    .selectFrom('webhooks')
    .select(['id', 'active'])
    .where('tenantId', '=', event.tenantId)
    .where(
      sql<boolean>`(${event.type} = any(events) or '*' = any(events) and (format <> 'slack' or ${!FOR_PROGRAMS.includes(event.type)}))`,
    )
    .where(isForIt)
    .execute();
}

export async function moveDeliveries(tx: Tx, from: Webhook, toId: string): Promise<void> {
  await tx.db.updateTable('deliveries').set({ webhookId: toId }).where('webhookId', '=', from.id).execute();
}

export async function deleteWebhook(db: Db, { id }: Webhook): Promise<void> {
  await db.deleteFrom('webhooks').where('id', '=', id).execute();
}
