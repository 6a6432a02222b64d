import { sql } from 'kysely';
import type { Db } from './database.js';

export type Sample = Record<string, string | number> & { value: number };

async function samples(db: Db, query: ReturnType<typeof sql>): Promise<Sample[]> {
  return (await query.execute(db)).rows as Sample[];
}

/** Counts over all tenants, for the operator. Each sample's other columns are its labels. */
export async function readGauges(
  db: Db,
  now: Date,
): Promise<Record<'actions' | 'waits' | 'accounts' | 'deliveries' | 'oldestDelivery' | 'outbox', Sample[]>> {
  return {
    actions: await samples(db, sql`select type, status, count(*) as value from actions group by 1, 2`),
    waits: await samples(
      db,
      sql`select kind, coalesce(waiting->>'reason', 'none') as reason, count(*) as value from jobs where status in ('running', 'paused') group by 1, 2`,
    ),
    accounts: await samples(db, sql`select state, count(*) as value from accounts group by 1`),
    deliveries: await samples(db, sql`select count(*) as value from deliveries where status = 'pending'`),
    oldestDelivery: await samples(
      db,
      sql`select coalesce(extract(epoch from ${now}::timestamptz - min(created_at)), 0)::float8 as value from deliveries where status = 'pending'`,
    ),
    outbox: await samples(db, sql`select count(*) as value from outbox`),
  };
}
