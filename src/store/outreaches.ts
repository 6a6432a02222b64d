import { type Selectable, type SqlBool, sql, type Updateable } from 'kysely';
import type { OutreachSettings } from '../domain/outreach/outreach.js';
import type { Account } from './accounts.js';
import type { Db } from './database.js';
import { createJob } from './jobs.js';
import type { List } from './lists.js';
import type { Tables } from './schema.js';
import type { Tx } from './store.js';

export type Outreach = Selectable<Tables['outreaches']>;

export interface NewOutreach {
  name: string;
  list: List;
  /** The campaign's own events are reported under the first. */
  senders: Account[];
  settings: OutreachSettings;
}

export async function createOutreach(
  tx: Tx,
  id: string,
  { name, list, senders, settings }: NewOutreach,
): Promise<void> {
  const summary = `Outreach from ${senders.length === 1 ? 'one sender' : `${senders.length} senders`}`;
  await createJob(tx, {
    id,
    tenantId: list.tenantId,
    accountId: senders[0]?.id ?? null,
    kind: 'outreach',
    name,
    input: settings,
    total: list.size,
    announce: true,
    summary,
  });
  await tx.db
    .insertInto('outreaches')
    .values({ jobId: id, listId: list.id, senderIds: senders.map((sender) => sender.id), judgedFrom: tx.now })
    .execute();
}

export function getOutreach(db: Db, jobId: string): Promise<Outreach> {
  return db.selectFrom('outreaches').selectAll().where('jobId', '=', jobId).executeTakeFirstOrThrow();
}

/** Its job's lock guards the row. Keeps the one in hand current. */
export async function updateOutreach(
  tx: Tx,
  outreach: Outreach,
  change: Updateable<Tables['outreaches']>,
): Promise<void> {
  Object.assign(
    outreach,
    await tx.db
      .updateTable('outreaches')
      .set(change)
      .where('jobId', '=', outreach.jobId)
      .returningAll()
      .executeTakeFirstOrThrow(),
  );
}

export function getSenders(db: Db, { senderIds }: Outreach): Promise<Account[]> {
  return db
    .selectFrom('accounts')
    .selectAll()
    .where(sql<SqlBool>`id = any(${senderIds})`)
    .orderBy(sql`array_position(${senderIds}::uuid[], id)`)
    .execute();
}

/** The size of a campaign's list, and whether a crawl or a search is still filling it. */
export async function getSupply(db: Db, { listId }: Outreach): Promise<{ size: number; isGrowing: boolean }> {
  return db
    .selectFrom('lists')
    .leftJoin('jobs', 'jobs.id', 'lists.sourceJobId')
    .select(['size', sql<boolean>`coalesce(jobs.status in ('running', 'paused'), false)`.as('isGrowing')])
    .where('lists.id', '=', listId)
    .executeTakeFirstOrThrow();
}
