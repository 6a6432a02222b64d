import { type RawBuilder, type Selectable, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import type { EventSubject } from '../../webhooks/lead-events.js';

type Lead = Selectable<Tables['campaignLeads']>;

const STAGE = sql`concat_ws(' ', campaign_leads.status, reason)`;

/** Times are taken as numbers, since their text depends on the session's time zone. */
const DIGEST = sql`md5(row(
  campaign_leads.status, reason, message, case when ended_at is null then step_id end, campaign_leads.account_id, person_id,
  extract(epoch from invited_at), extract(epoch from accepted_at), extract(epoch from replied_at), extract(epoch from ended_at),
  facts->'fields', facts#>'{details,externalId}', (select external_ids from people where people.id = person_id))::text)`;

/** Of a row of `campaign_leads`. */
export const IS_UNREPORTED = sql<boolean>`reported_digest is distinct from ${DIGEST}`;

/** It goes by the clock, so that it also rises past the revisions that a restored backup has forgotten. */
const nextRevision = (tx: Tx): RawBuilder<number> => sql`greatest(revision + 1, ${tx.now.getTime()})`;

interface OfCampaign {
  tenantId: string;
  /** Its sender, or else the account under which the campaign's own events are reported. */
  reportingAccountId: string | null;
}

const OF_CAMPAIGN = sql`jobs.tenant_id, coalesce(campaign_leads.account_id, jobs.account_id) as reporting_account_id`;

export type ChangedLead = Lead & OfCampaign & { sender: string | null; stageBefore: string | null };

/** Gives a new revision to each of these leads whose state differs from its last report, and returns those. */
export async function reviseLeads(tx: Tx, ids: readonly string[]): Promise<ChangedLead[]> {
  const { rows } = await sql<ChangedLead>`
    with before as (select id as lead_id, reported_stage as stage_before from campaign_leads where id = any(${ids}))
    update campaign_leads set revision = ${nextRevision(tx)}, reported_stage = ${STAGE}, reported_digest = ${DIGEST}
    from before, jobs
    where campaign_leads.id = lead_id and jobs.id = campaign_leads.campaign_id and ${IS_UNREPORTED}
    returning campaign_leads.*, stage_before, ${OF_CAMPAIGN},
      (select user_id from accounts where accounts.id = campaign_leads.account_id) as sender`.execute(tx.db);
  return rows;
}

export type LockedLead = Pick<Lead, 'id' | 'campaignId'> & OfCampaign & { nextRevision: number };

export async function lockLeadsOfPerson(tx: Tx, personId: string): Promise<LockedLead[]> {
  const { rows } = await sql<LockedLead>`
    select campaign_leads.id, campaign_leads.campaign_id, ${nextRevision(tx)} as next_revision, ${OF_CAMPAIGN}
    from campaign_leads join jobs on jobs.id = campaign_leads.campaign_id
    where person_id = ${personId} order by campaign_leads.seq for no key update of campaign_leads`.execute(
    tx.db,
  );
  return rows;
}

function isLeadOf({ leadId, campaignId, jobId, accountId }: EventSubject): RawBuilder<unknown> {
  if (leadId) return sql`id = ${leadId}`;
  if (campaignId) return sql`campaign_id = ${campaignId}`;
  if (jobId) return sql`campaign_id = (select campaign_id from jobs where id = ${jobId})`;
  return sql`account_id = ${accountId} and coalesce(contacted_at, invited_at) is not null`;
}

type LeadOfEvent = { externalIds: string[] } & (
  | Pick<Lead, 'id' | 'campaignId' | 'stepId' | 'facts'>
  | { id: null }
);

/** The lead that an event names, or whose work it reports, or else the last with which its account approached its person. */
export async function findLeadOfEvent(db: Db, subject: EventSubject): Promise<LeadOfEvent | undefined> {
  const { rows } = await sql<LeadOfEvent>`
    select external_ids, lead.* from people left join lateral (
      select id, campaign_id, step_id, facts from campaign_leads where person_id = people.id and ${isLeadOf(subject)}
      order by job_id = ${subject.jobId ?? null} is true desc, coalesce(invitation_found_at, invited_at, contacted_at) desc nulls last, ended_at desc
      limit 1) lead on true
    where people.id = ${subject.personId}`.execute(db);
  return rows[0];
}
