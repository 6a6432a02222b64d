import { sql } from 'kysely';
import type { Tx } from '../../store/store.js';

/**
 * Deletes the rows that a crawl made for these people, unless a campaign has begun them or another crawl into the list has them as a
 * lead. A row of a crawl that has been deleted stays, since its verdict went with it. Gives how many it deleted.
 * The caller must hold the locks of `campaignIds`, so that none of them begins a lead meanwhile.
 */
export async function deleteCrawledRows(
  tx: Tx,
  { jobId, listId, campaignIds }: { jobId: string; listId: string; campaignIds: readonly string[] },
  personIds: readonly string[],
): Promise<number> {
  const { rows } = await sql<{ deleted: number }>`
    with gone as (
      delete from list_rows
      where list_id = ${listId} and person_id = any(${personIds})
        and crawl_id in (select job_id from crawls where list_id = ${listId})
        and not exists (
          select from campaign_leads join outreaches on outreaches.job_id = campaign_id
          where person_id = list_rows.person_id and outreaches.list_id = ${listId} and status <> 'skipped' offset 0)
        and not exists (
          select from crawl_entries join crawls using (job_id)
          where person_id = list_rows.person_id and crawls.list_id = ${listId} and job_id <> ${jobId} and lead offset 0)
      returning person_id, seq),
    admitted as (
      update outreaches set admitted = admitted - (select count(*) from gone where gone.seq <= admitted_through)
      where list_id = ${listId}),
    totals as (
      update jobs set total = greatest(done, total - (
        select count(*) from gone
        where not exists (select from campaign_leads where campaign_id = jobs.id and person_id = gone.person_id)))
      where id = any(${campaignIds}))
    update lists set size = size - (select count(*) from gone) where id = ${listId}
    returning (select count(*) from gone) as deleted`.execute(tx.db);
  return rows[0]?.deleted ?? 0;
}
