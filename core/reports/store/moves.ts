import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';
import type { Stage } from '../stages.js';

export interface MoveFilter extends Reach {
  campaignId?: string;
  since?: Date;
  before?: Date;
}

export interface Moves {
  stage: Stage;
  key: string;
  name: string;
  count: number;
}

const GROUPS = {
  // A quarter hour falls within one day in every zone.
  time: sql`(extract(epoch from date_bin('15 minutes', at, 'epoch')) * 1000)::text as key, '' as name`,
  campaign: sql`campaigns.id::text as key, coalesce(campaigns.name, '') as name`,
  sender: sql`coalesce(accounts.user_id, '(deleted)') as key, coalesce(accounts.name, 'A deleted account') as name`,
};

/** An invitation that was pending already is not the campaign's doing, and neither is its acceptance. */
const IS_OWN_INVITATION = sql`invitation_found_at is null and invitation is not null`;

/** How many leads reached each stage. */
export async function countMoves(
  db: Db,
  { tenantId, accountIds, campaignId, since, before }: MoveFilter,
  groupBy: keyof typeof GROUPS,
): Promise<Moves[]> {
  const ofTenant = sql`campaign_id in (select id from jobs where tenant_id = ${tenantId} and kind = 'outreach')`;
  const { rows } = await sql<Moves>`
    with moves as (
      select stage, at, campaign_id, account_id from campaign_leads, lateral (values
        ('invited', case when ${IS_OWN_INVITATION} then invited_at end),
        ('accepted', case when ${IS_OWN_INVITATION} then accepted_at end),
        ('replied', replied_at),
        ('interested', interested_at)) moments(stage, at)
      where ${ofTenant}
      union all
      select 'messaged', min(actions.performed_at), campaign_id, actions.account_id from actions join jobs on jobs.id = job_id
      where actions.tenant_id = ${tenantId} and campaign_id is not null and type = 'send' and actions.status = 'completed'
      group by campaign_id, actions.account_id, person_id)
    select stage, ${GROUPS[groupBy]}, count(*) as count
    from moves join jobs campaigns on campaigns.id = moves.campaign_id left join accounts on accounts.id = moves.account_id
    where at >= ${since ?? '-infinity'} and at < ${before ?? 'infinity'}
      and ${isOfAccounts('moves.account_id', accountIds)}
      ${campaignId ? sql`and moves.campaign_id = ${campaignId}` : sql``}
    group by 1, 2, 3`.execute(db);
  return rows;
}
