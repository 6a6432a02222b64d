import { sql } from 'kysely';
import type { Tx } from '../../store/store.js';

/** Marks the lead of the campaign that last approached the person, unless it has been marked before. */
export async function markInterested(tx: Tx, personId: string): Promise<void> {
  await sql`
    update campaign_leads set interested_at = ${tx.now}
    where interested_at is null and id = (
      select id from campaign_leads
      where person_id = ${personId} and contacted_at is not null
      order by contacted_at desc limit 1)`.execute(tx.db);
}

export async function unmarkInterested(tx: Tx, personId: string, since: Date): Promise<void> {
  await sql`
    update campaign_leads set interested_at = null
    where person_id = ${personId} and interested_at >= ${since}`.execute(tx.db);
}
