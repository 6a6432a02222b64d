import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { MINUTE } from '../../time.js';

/** Adds to a key's count for its current minute, or begins a new one. `taken` includes `count`. */
export function takeRequests(
  db: Db,
  keyId: string,
  count: number,
  now: number,
): Promise<{ taken: number; endsAt: Date }> {
  const isOver = sql`key_rates.ends_at <= ${new Date(now)}`;
  return db
    .insertInto('keyRates')
    .values({ keyId, taken: count, endsAt: new Date(now + MINUTE) })
    .onConflict((conflict) =>
      conflict.column('keyId').doUpdateSet({
        taken: sql`excluded.taken + case when ${isOver} then 0 else key_rates.taken end`,
        endsAt: sql`case when ${isOver} then excluded.ends_at else key_rates.ends_at end`,
      }),
    )
    .returning(['taken', 'endsAt'])
    .executeTakeFirstOrThrow();
}

export async function deleteEndedRates(db: Db, now: Date): Promise<void> {
  await db.deleteFrom('keyRates').where('endsAt', '<', now).execute();
}
