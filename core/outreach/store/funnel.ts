import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { FunnelSummary, LeadStatus } from '../outreach.js';

export interface FunnelCounts {
  leads: number;
  invited: number;
  accepted: number;
  messaged: number;
  replied: number;
}

const actionsOf = (campaignId: string): ReturnType<typeof sql> => sql`
  select actions.*, campaign_leads.accepted_at, campaign_leads.replied_at from campaign_leads
  join actions on actions.person_id = campaign_leads.person_id and actions.status = 'completed'
  join jobs on jobs.id = actions.job_id and jobs.campaign_id = campaign_leads.campaign_id
  where campaign_leads.campaign_id = ${campaignId} and campaign_leads.job_id is not null and campaign_leads.reason is distinct from 'duplicate'`;

export async function countByStatus(
  db: Db,
  campaignId: string,
): Promise<Partial<Record<LeadStatus, number>>> {
  const rows = await db
    .selectFrom('campaignLeads')
    .select(['status', sql<number>`count(*)`.as('count')])
    .where('campaignId', '=', campaignId)
    .groupBy('status')
    .execute();
  return Object.fromEntries(rows.map(({ status, count }) => [status, count]));
}

export async function funnelBySender(
  db: Db,
  campaignId: string,
): Promise<(FunnelCounts & { userId: string; contacted: number })[]> {
  const { rows } = await sql<FunnelCounts & { userId: string; contacted: number }>`
    select coalesce(user_id, '(deleted)') as user_id, count(*) as leads, count(invited_at) as invited, count(accepted_at) as accepted, count(replied_at) as replied,
      count(*) filter (where person_id in (select person_id from (${actionsOf(campaignId)}) done where type = 'send')) as messaged,
      count(*) filter (where contacted_at is not null or replied_at is not null) as contacted
    from campaign_leads left join accounts on accounts.id = account_id
    where campaign_id = ${campaignId} and (account_id is not null or contacted_at is not null) group by 1 order by 1`.execute(
    db,
  );
  return rows;
}

export interface VariantCounts {
  stepId: string;
  variant: string | null;
  variantDigest: string | null;
  done: number;
  accepted: number;
  replied: number;
}

/** A reply is credited to the last text that the lead had been sent by then. */
export async function funnelByVariant(db: Db, campaignId: string): Promise<VariantCounts[]> {
  const { rows } = await sql<VariantCounts>`
    select step_id, variant, variant_digest, count(*) as done, count(accepted_at) filter (where type = 'connect') as accepted,
      count(replied_at) filter (where is_last) as replied
    from (
      select *, seq = max(seq) filter (where type in ('connect', 'send') and performed_at <= replied_at + interval '1 second') over (partition by person_id) as is_last from (${actionsOf(campaignId)}) done
    ) ranked group by step_id, variant, variant_digest order by step_id, min(seq)`.execute(db);
  return rows;
}

export async function funnelOfInMail(
  db: Db,
  campaignId: string,
): Promise<Record<'free' | 'paid' | 'unreached', number>> {
  const { rows } = await sql<Record<'free' | 'paid' | 'unreached', number>>`
    select count(*) filter (where actions.status = 'completed' and sent_as = 'free_inmail') as free,
      count(*) filter (where actions.status = 'completed' and sent_as = 'paid_inmail') as paid,
      count(distinct person_id) filter (where actions.error->>'code' in ('needs_credit', 'no_inmail') and not exists (
        select from actions later join jobs own on own.id = later.job_id where own.campaign_id = ${campaignId}
          and later.person_id = actions.person_id and later.step_id = actions.step_id and later.status = 'completed')) as unreached
    from actions join jobs on jobs.id = job_id where campaign_id = ${campaignId}`.execute(db);
  return rows[0] ?? { free: 0, paid: 0, unreached: 0 };
}

export function leadsByStep(db: Db, campaignId: string): Promise<{ stepId: string | null; count: number }[]> {
  return db
    .selectFrom('campaignLeads')
    .select(['stepId', sql<number>`count(*)`.as('count')])
    .where('campaignId', '=', campaignId)
    .where('endedAt', 'is', null)
    .groupBy('stepId')
    .execute();
}

/** The times at which leads moved, to the quarter hour, which falls within one day in every zone. */
export async function funnelByTime(
  db: Db,
  campaignId: string,
): Promise<{ what: Exclude<keyof FunnelCounts, 'leads'>; at: Date; count: number }[]> {
  const { rows } = await sql<{ what: Exclude<keyof FunnelCounts, 'leads'>; at: Date; count: number }>`
    select what, date_bin('15 minutes', at, 'epoch') as at, count(*) from (
      select what, at from campaign_leads, lateral (values ('invited', coalesce(invitation_found_at, invited_at)), ('accepted', accepted_at), ('replied', replied_at)) moments(what, at)
        where campaign_id = ${campaignId}
      union all select 'messaged', min(performed_at) from (${actionsOf(campaignId)}) done where type = 'send' group by person_id
    ) moves where at is not null group by 1, 2 order by 2`.execute(db);
  return rows;
}

/** By the campaign's id. */
export async function summarizeFunnels(
  db: Db,
  campaignIds: readonly string[],
): Promise<Map<string, FunnelSummary>> {
  if (campaignIds.length === 0) return new Map();
  const { rows } = await sql<FunnelSummary & { id: string }>`
    select campaign.id, summary.*
    from unnest(${campaignIds}::uuid[]) campaign(id), lateral (
      select count(*) as taken,
        count(*) filter (where status = 'held') as held,
        count(*) filter (where status = 'skipped') as skipped,
        json_build_object(
          'invited', count(invited_at),
          'accepted', count(accepted_at),
          'messaged', count(*) filter (where contacted_at is not null and exists (
            select from actions join jobs on jobs.id = actions.job_id
            where actions.person_id = campaign_leads.person_id and jobs.campaign_id = campaign.id
              and actions.type = 'send' and actions.status = 'completed')),
          'replied', count(replied_at)
        ) as funnel
      from campaign_leads where campaign_id = campaign.id
    ) summary`.execute(db);
  return new Map(rows.map(({ id, ...summary }) => [id, summary]));
}
