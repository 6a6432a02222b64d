import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';

/** Of a row of `lists`: whether a crawl or a source is still adding to it, or a schedule will add more. */
export const isBeingFilled = sql<boolean>`(exists (
  select from jobs where (jobs.id = lists.source_job_id or fills_list_id = lists.id) and status in ('draft', 'running', 'paused'))
  or exists (select from schedules where fills_list_id = lists.id))`;

/** The campaigns that work from a list and can still send, as a completed one can, in the order in which they are locked. */
export async function findCampaignsThatCanRunOn(db: Db, listId: string): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    select id from outreaches join jobs on jobs.id = job_id
    where list_id = ${listId} and status not in ('cancelled', 'failed') order by jobs.seq`.execute(db);
  return rows.map(({ id }) => id);
}

export interface MoreFields {
  personId: string;
  fields: Record<string, string>;
}

/**
 * Gives leads that a list or its campaigns already have the fields that they lack. One that is about another post is left
 * alone, so that no text mixes two. Gives the workflows of the held leads among them.
 */
export async function addLeadFields(
  tx: Tx,
  { listId, campaignIds }: { listId: string; campaignIds: string[] },
  more: readonly MoreFields[],
): Promise<{ jobId: string }[]> {
  const { rows } = await sql<{ id: string; jobId: string | null; status: string }>`
    with given as (select "personId" as person, fields as more from json_to_recordset(${JSON.stringify(more)}) as given("personId" uuid, fields jsonb)),
    listed as (
      update list_rows set fields = more || fields from given
      where list_id = ${listId} and person_id = person and more || fields <> fields
        and coalesce(fields->'postUrl', more->'postUrl') = more->'postUrl'
      returning person, more)
    update campaign_leads set facts = jsonb_set(facts, '{fields}', more || (facts->'fields')) from listed
    where campaign_id = any(${campaignIds}) and person_id = person returning id, job_id, status`.execute(
    tx.db,
  );
  tx.hooks.leadsChanged(
    tx,
    rows.map(({ id }) => id),
  );
  return rows.flatMap(({ jobId, status }) => (jobId && status === 'held' ? { jobId } : []));
}

export async function findListsFilledBy(
  db: Db,
  job: { id: string; fillsListId: string | null },
): Promise<string[]> {
  if (job.fillsListId) return [job.fillsListId];
  const lists = await db.selectFrom('lists').select('id').where('sourceJobId', '=', job.id).execute();
  return lists.map(({ id }) => id);
}

/** Counts the jobs that add to a list, or have done so. */
export async function findFillingsOf(db: Db, listId: string): Promise<{ running: number; ended: number }> {
  const { rows } = await sql<{ running: number; ended: number }>`
    select count(*) filter (where status in ('draft', 'running', 'paused')) as running,
      count(*) filter (where status not in ('draft', 'running', 'paused')) as ended
    from jobs where id = (select source_job_id from lists where id = ${listId}) or fills_list_id = ${listId}`.execute(
    db,
  );
  return rows[0] ?? { running: 0, ended: 0 };
}
