import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import type { Standing } from '../edits/places.js';
import { PERSON_HOLDS } from '../outreach.js';

/** Leads that stand alike. Those that have ended are among them, if they can be resumed. */
export interface LeadGroup extends Standing {
  ids: string[];
  accountId: string | null;
  isOpen: boolean;
  isApproached: boolean;
}

/** `waitIds` are the steps at which a lead has begun by merely standing there. */
export async function groupLeads(
  db: Db,
  campaignId: string,
  waitIds: readonly string[],
): Promise<LeadGroup[]> {
  const { rows } = await sql<LeadGroup>`
    select step_id, passed, account_id, ended_at is null as is_open, contacted_at is not null or invitation is not null as is_approached,
      passed <> '{}' or contacted_at is not null or step_id is null or started and step_id = any(${waitIds}) or exists (
        select from actions where id = action_id and ended_at is null and (status = 'awaiting_approval' or options ? 'settledText')) as has_begun,
      array_agg(id) as ids
    from prospects where campaign_id = ${campaignId} and status not in ('completed', 'not_accepted') group by 1, 2, 3, 4, 5, 6`.execute(
    db,
  );
  return rows;
}

/** Takes their campaign locked. What held them at their last step holds them no longer. */
export async function putAtStep(tx: Tx, ids: readonly string[], stepId: string | null): Promise<void> {
  await sql`update prospects set step_id = ${stepId}, step_since = ${tx.now} where id = any(${ids})`.execute(
    tx.db,
  );
  await sql`
    update prospects set status = 'active', reason = null, message = null
    where id = any(${ids}) and status = 'held' and reason <> all(${PERSON_HOLDS})`.execute(tx.db);
}

/** After a draft has been given another list. */
export async function dropUnlistedLeads(tx: Tx, campaignId: string, listId: string): Promise<void> {
  await sql`
    with dropped as (
      delete from prospects where campaign_id = ${campaignId}
        and not exists (select from leads where list_id = ${listId} and person_id = prospects.person_id) returning job_id)
    delete from jobs where id in (select job_id from dropped)`.execute(tx.db);
}
