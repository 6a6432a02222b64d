import { randomUUID } from 'node:crypto';
import { type Selectable, sql } from 'kysely';
import type { EventData, EventType } from '../domain/events.js';
import type { Db } from './database.js';
import { queueDelivery } from './deliveries.js';
import { type Page, type PageQuery, readPage } from './paging.js';
import type { Tables } from './schema.js';
import type { Tx } from './store.js';
import { findSubscribers } from './webhooks.js';

export type Event = Selectable<Tables['events']>;

/**
 * Records an event in the transaction of the change that it reports, with a delivery for each
 * subscriber, or else the one delivery given.
 */
export async function recordEvent<Type extends EventType>(
  tx: Tx,
  { tenantId, accountId }: { tenantId: string; accountId: string | null },
  type: Type,
  data: EventData[Type],
  only?: { id: string; webhookId: string },
): Promise<void> {
  const account = accountId
    ? await tx.db.selectFrom('accounts').select('userId').where('id', '=', accountId).executeTakeFirst()
    : undefined;
  const event = { id: randomUUID(), tenantId, accountId, type };
  const deliveries = only
    ? [only]
    : (await findSubscribers(tx.db, event)).map(({ id }) => ({ id: randomUUID(), webhookId: id }));
  tx.beforeCommit(async () => {
    // A tenant's events commit in the order of their `seq`, so someone who polls by it misses none.
    await sql`select pg_advisory_xact_lock(hashtext(${tenantId}))`.execute(tx.db);
    const personId = 'person' in data ? data.person?.personId : null;
    await tx.db
      .insertInto('events')
      .values({ ...event, personId, data: JSON.stringify({ ...account, ...data }), createdAt: tx.now })
      .execute();
    for (const delivery of deliveries) await queueDelivery(tx, event, delivery);
  });
}

export function listEvents(
  db: Db,
  { accountId, ...by }: { tenantId: string; accountId?: string; type?: EventType },
  page: PageQuery,
  order: 'asc' | 'desc',
): Promise<Page<Event>> {
  const query = db
    .selectFrom('events')
    .selectAll()
    .where((where) => where.and(by));
  return readPage(
    accountId ? query.where(sql<boolean>`coalesce(account_id = ${accountId}, true)`) : query,
    page,
    { order },
  );
}
