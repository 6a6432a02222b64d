import { type Selectable, sql } from 'kysely';
import type { EventType } from '../domain/events.js';
import type { Secret } from '../domain/secret.js';
import type { Cipher } from './cipher.js';
import type { Db } from './database.js';
import { type Page, type PageQuery, readPage } from './paging.js';
import type { Tables } from './schema.js';
import { openColumn, sealColumn } from './sealed-columns.js';
import type { Tx } from './store.js';

export type Webhook = Selectable<Tables['webhooks']>;

export interface Endpoint {
  url: Secret;
  secret: Secret | null;
}

export async function createWebhook(
  tx: Tx,
  { url, secret, ...webhook }: Pick<Webhook, 'id' | 'tenantId' | 'events'> & Endpoint,
): Promise<void> {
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

export function endpointOf(cipher: Cipher, { id, sealedUrl, sealedSecret }: Webhook): Endpoint {
  return {
    url: openColumn(cipher, 'webhooks.sealedUrl', id, sealedUrl),
    secret: sealedSecret ? openColumn(cipher, 'webhooks.sealedSecret', id, sealedSecret) : null,
  };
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

export function findSubscribers(
  db: Db,
  event: { tenantId: string; type: EventType },
): Promise<{ id: string }[]> {
  return db
    .selectFrom('webhooks')
    .select('id')
    .where('tenantId', '=', event.tenantId)
    .where('active', '=', true)
    .where(sql<boolean>`${event.type} = any(events)`)
    .execute();
}

export async function deleteWebhook(db: Db, { id }: Webhook): Promise<void> {
  await db.deleteFrom('webhooks').where('id', '=', id).execute();
}
