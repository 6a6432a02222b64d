import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import type { Miss } from '../logbook.js';

export async function saveMisses(tx: Tx, accountId: string, misses: readonly Miss[]): Promise<void> {
  if (misses.length === 0) return;
  const last = new Map(misses.map((miss) => [`${miss.operation} ${miss.strategy}`, miss]));
  await sql`
    insert into unread_answers (account_id, seen_at, operation, strategy, status, error, shape)
    select ${accountId}, ${tx.now}, * from json_to_recordset(${JSON.stringify([...last.values()])})
      as given(operation text, strategy text, status integer, error text, shape json)
    on conflict (account_id, operation, strategy) do update
    set (seen_at, status, error, shape) = (excluded.seen_at, excluded.status, excluded.error, excluded.shape)`.execute(
    tx.db,
  );
}

export function findMisses(db: Db, accountId: string, since: Date): Promise<(Miss & { seenAt: Date })[]> {
  return db
    .selectFrom('unreadAnswers')
    .select(['operation', 'strategy', 'status', 'error', 'shape', 'seenAt'])
    .where('accountId', '=', accountId)
    .where('seenAt', '>=', since)
    .orderBy('operation')
    .orderBy('strategy')
    .execute();
}
