import { type RawBuilder, sql } from 'kysely';
import type { ActionType } from '../../actions/action.js';
import type { Crawl } from '../../crawl/store/crawls.js';
import type { Job } from '../../jobs/store/jobs.js';
import { isOpen } from '../../jobs/store/jobs.js';
import type { LeadGroup } from '../../outreach/forecast/workloads.js';
import { mayChangeSender } from '../../outreach/lead-state.js';
import type { Lead } from '../../outreach/store/leads.js';
import type { Db } from '../../store/database.js';
import type { DossierPlace } from '../dossier-phases.js';
import { DOSSIER_PLACE } from './dossier-place.js';

export interface OutreachPlace {
  senderIds: string[];
  creditsSpent: number;
  /** The most that running crawls and list sources will still add to its list. */
  expectedRows: number;
}

/** A running job, with what its own table says about the work that is left. */
export interface RunningJob
  extends Pick<
    Job,
    | 'id'
    | 'kind'
    | 'accountId'
    | 'input'
    | 'state'
    | 'done'
    | 'total'
    | 'waiting'
    | 'scheduleId'
    | 'createdAt'
  > {
  actionType: ActionType | null;
  crawl: Pick<Crawl, 'counts' | 'searchStart' | 'findings'> | null;
  dossier: DossierPlace | null;
  outreach: OutreachPlace | null;
}

/**
 * Leaves out a job that waits for its owner, and a message that is not due yet. An outreach campaign that waits stays, since some of
 * its leads may go on.
 */
function isWorkOf(accountIds: readonly string[]): RawBuilder<boolean> {
  return sql`
    ${isOpen} and jobs.status = 'running'
    and jobs.id in (
      select id from jobs
      where ${isOpen} and account_id = any(${accountIds}) and kind not in ('lead', 'inbox', 'outreach')
        and (waiting->>'reason' is null or waiting->>'reason' = 'queue' or waiting->>'until' is not null)
        and waiting->>'reason' is distinct from 'scheduled'
      union all
      select id from jobs join outreaches on job_id = id
      where ${isOpen} and kind = 'outreach' and (sender_ids || former_sender_ids) && ${accountIds}::uuid[]
        and tenant_id = (select tenant_id from accounts where id = ${accountIds[0]})
    )`;
}

/** The oldest come first. */
export async function findRunningJobs(db: Db, accountIds: readonly string[]): Promise<RunningJob[]> {
  const { rows } = await sql<RunningJob>`
    select id, kind, account_id, input, state, done, total, waiting, schedule_id, created_at,
      (select type from actions where job_id = jobs.id limit 1) as action_type,
      (
        select json_build_object('counts', counts, 'searchStart', search_start, 'findings', findings - 'places')
        from crawls where job_id = jobs.id
      ) as crawl,
      ${DOSSIER_PLACE} as dossier,
      (
        select json_build_object(
          'senderIds', sender_ids,
          'creditsSpent', credits_spent,
          'expectedRows', (
            select coalesce(sum(greatest(0, source.total - source.done)), 0) from jobs source
            where source.status = 'running' and source.kind <> 'profiles' and (source.id = lists.source_job_id or source.fills_list_id = lists.id)))
        from outreaches join lists on lists.id = list_id where job_id = jobs.id
      ) as outreach
    from jobs
    where ${isWorkOf(accountIds)}
    order by seq`.execute(db);
  return rows;
}

/** Changes whenever the accounts' work or settings change by more than a step. */
export async function digestOfWork(db: Db, accountIds: readonly string[]): Promise<string> {
  const { rows } = await sql<{ digest: string }>`
    select md5(concat(
      (
        select string_agg(concat(id, total, eta, input, sender_ids), '' order by seq)
        from jobs left join outreaches on job_id = id
        where ${isWorkOf(accountIds)}
      ),
      (
        select string_agg(concat(pace, time_zone, paused, state, rests, transport, relay_socket_id), '' order by seq)
        from accounts where id = any(${accountIds})
      )
    )) as digest`.execute(db);
  return rows[0]?.digest ?? '';
}

type LeadGroupRow = Omit<LeadGroup, 'isApproached'> & Pick<Lead, 'campaignId' | 'contactedAt' | 'invitation'>;

/** The open leads of some campaigns, in groups that a forecast can treat alike. */
export async function findLeadGroups(
  db: Db,
  campaignIds: readonly string[],
): Promise<(LeadGroup & { campaignId: string })[]> {
  if (campaignIds.length === 0) return [];
  const { rows } = await sql<LeadGroupRow>`
    with open_leads as (
      select campaign_leads.campaign_id, campaign_leads.account_id, step_id,
        profile_read as is_profile_read,
        contacted_at, invitation,
        accepted_at is not null or degree is not distinct from 1 as is_connected,
        greatest(step_since, accepted_at) as since,
        case when accepted_at is null and invitation in ('sent', 'found') then coalesce(invitation_found_at, invited_at) end as invited_at,
        (waiting->>'until')::timestamptz as waits_until
      from campaign_leads
        join jobs on jobs.id = job_id
        left join relationships
          on relationships.person_id = campaign_leads.person_id and relationships.account_id = campaign_leads.account_id
      where campaign_leads.campaign_id = any(${campaignIds}) and ended_at is null
    )
    select campaign_id, account_id, step_id, is_profile_read, invitation, is_connected,
      count(*), max(contacted_at) as contacted_at, max(since) as since, max(invited_at) as invited_at, max(waits_until) as waits_until
    from open_leads
    group by campaign_id, account_id, step_id, is_profile_read, invitation, contacted_at is null, is_connected,
      date_bin('6 hours', since, 'epoch'), date_bin('6 hours', invited_at, 'epoch')`.execute(db);
  return rows.map((row) => ({ ...row, isApproached: !mayChangeSender(row) }));
}

/** All accounts that work for each campaign, including former senders that finish their leads. */
export async function findAccountIdsOfCampaigns(
  db: Db,
  campaignIds: readonly string[],
): Promise<Map<string, string[]>> {
  if (campaignIds.length === 0) return new Map();
  const { rows } = await sql<{ jobId: string; accountIds: string[] }>`
    select job_id, sender_ids || former_sender_ids as account_ids
    from outreaches where job_id = any(${campaignIds})`.execute(db);
  return new Map(rows.map(({ jobId, accountIds }) => [jobId, accountIds]));
}
