import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import type { Standing } from '../edits/places.js';
import type { LeadState } from '../lead-state.js';
import { PERSON_HOLDS } from '../outreach.js';
import type { Passed } from '../sequence.js';

/** Leads that stand alike. Those that have ended are among them, if they can be resumed. */
export interface LeadGroup extends Standing {
  ids: string[];
  accountId: string | null;
  isOpen: boolean;
  /** The earliest in the group. Either all of its leads have been contacted, or none. */
  contactedAt: Date | null;
  invitation: LeadState['invitation'];
  /** When a wait begins for the first and the last of them. */
  firstSince: Date;
  lastSince: Date;
  /** The same for a wait that counts from the acceptance. */
  firstAcceptedSince: Date;
  lastAcceptedSince: Date;
}

/** `waitIds` are the steps at which a lead has begun by merely standing there. */
export async function groupLeads(
  db: Db,
  campaignId: string,
  waitIds: readonly string[],
): Promise<LeadGroup[]> {
  const { rows } = await sql<LeadGroup>`
    select step_id, passed, account_id,
      ended_at is null as is_open,
      invitation,
      accepted_at is null and coalesce(invitation in ('sent', 'found'), false) as is_invited,
      passed <> '{}' or contacted_at is not null or step_id is null or questions ? step_id
        or started and step_id = any(${waitIds}) or exists (
        select from actions
        where id = action_id and ended_at is null and (status = 'awaiting_approval' or options ? 'settledText')) as has_begun,
      coalesce(questions ? step_id, false) or exists (
        select from actions
        where id = action_id and actions.step_id = campaign_leads.step_id and (
          status in ('sending', 'verifying', 'unconfirmed', 'completed') or status = 'queued' and options ? 'settledText')) as is_committed,
      array_agg(id) as ids,
      min(contacted_at) as contacted_at,
      min(step_since) as first_since,
      max(step_since) as last_since,
      min(greatest(step_since, accepted_at)) as first_accepted_since,
      max(greatest(step_since, accepted_at)) as last_accepted_since
    from campaign_leads
    where campaign_id = ${campaignId} and status not in ('completed', 'not_accepted')
    group by 1, 2, 3, 4, 5, 6, 7, 8, contacted_at is null`.execute(db);
  return rows;
}

/** The caller must hold their campaign's lock. */
export async function savePassed(tx: Tx, ids: readonly string[], passed: Passed): Promise<void> {
  await sql`update campaign_leads set passed = ${JSON.stringify(passed)}::jsonb where id = any(${ids})`.execute(
    tx.db,
  );
}

/**
 * The caller must hold their campaign's lock. What held them at their last step holds them no longer. Without `since`, a wait
 * counts from the last step that they had.
 */
export async function putAtStep(
  tx: Tx,
  ids: readonly string[],
  stepId: string | null,
  since: Date | null,
): Promise<void> {
  const { rows: moved } = await sql<{ id: string; isOpen: boolean }>`
    update campaign_leads set step_id = ${stepId}, step_since = coalesce(${since}, step_since)
    where id = any(${ids}) returning id, ended_at is null as is_open`.execute(tx.db);
  tx.hooks.leadsChanged(
    tx,
    moved.flatMap(({ id, isOpen }) => (isOpen ? id : [])),
  );
  await sql`
    update campaign_leads set status = 'active', reason = null, message = null
    where id = any(${ids}) and status = 'held' and reason <> all(${PERSON_HOLDS})`.execute(tx.db);
}

/** After a draft has been given another list. */
export async function dropUnlistedLeads(tx: Tx, campaignId: string, listId: string): Promise<void> {
  await sql`
    with dropped as (
      delete from campaign_leads where campaign_id = ${campaignId}
        and not exists (select from list_rows where list_id = ${listId} and person_id = campaign_leads.person_id) returning job_id)
    delete from jobs where id in (select job_id from dropped)`.execute(tx.db);
}
