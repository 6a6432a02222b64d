import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';
import type { WatchedChange } from '../digest.js';

/** Events commit in the order of their `seq`, so digests that go by it miss none and repeat none. */
export interface EventSpan {
  after: { seq: number } | { time: Date };
  throughSeq: number;
}

export async function findLastEventSeq(db: Db, tenantId: string): Promise<number> {
  const { rows } = await sql<{ seq: number | null }>`
    select max(seq) as seq from events where tenant_id = ${tenantId}`.execute(db);
  return rows[0]?.seq ?? 0;
}

/** The latest of what watches have found, and how many such changes there are in all. */
export async function findChanges(
  db: Db,
  { tenantId, accountIds }: Reach,
  { after, throughSeq }: EventSpan,
  limit: number,
): Promise<{ count: number; latest: WatchedChange[] }> {
  const { rows } = await sql<WatchedChange & { count: number }>`
    select type as event, coalesce(data#>>'{person,name}', data->>'name') as name, data->>'message' as message,
      data->'person' as person, data->>'dossierId' as dossier_id, count(*) over () as count
    from events
    where tenant_id = ${tenantId} and type in ('person_changed_job', 'company_changed')
      and ${'seq' in after ? sql`seq > ${after.seq}` : sql`created_at > ${after.time}`} and seq <= ${throughSeq}
      and coalesce(${isOfAccounts('account_id', accountIds)}, true)
    order by seq desc limit ${limit}`.execute(db);
  return { count: rows[0]?.count ?? 0, latest: rows.map(({ count: _count, ...change }) => change) };
}

/** Who wrote last in each of these conversations, and when, the latest first. */
export async function findLatestReplies(
  db: Db,
  conversationIds: readonly string[],
  limit: number,
): Promise<{ conversationId: string; senderId: string; sentAt: Date }[]> {
  const { rows } = await sql<{ conversationId: string; senderId: string; sentAt: Date }>`
    select conversation_id, sender_id, max(sent_at) as sent_at from messages
    where conversation_id = any(${conversationIds}) and direction = 'in' and sender_id is not null
    group by 1, 2 order by 3 desc limit ${limit}`.execute(db);
  return rows;
}
