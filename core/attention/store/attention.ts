import { type RawBuilder, sql } from 'kysely';
import { pendingRepliesOf } from '../../inbox/store/pending-replies.js';
import { isOpen } from '../../jobs/store/jobs.js';
import { reasonsWithAttention, type StuckReason } from '../../jobs/wait-reasons.js';
import { heldLinesOf } from '../../queue/store/entries.js';
import type { Db } from '../../store/database.js';
import { isJobInReach, isOfAccounts, type Reach } from '../../tenants/store/reach.js';

export interface Tally<Kind> {
  kind: Kind;
  count: number;
  campaignId: string | null;
  campaignName: string | null;
  userId: string | null;
  accountName: string | null;
  /** What tells two cases of one kind apart, such as a checkpoint from a sign-out. */
  detail: string | null;
}

export type Fact =
  | 'session_expired'
  | 'browser_offline'
  | 'writes_held'
  | 'sync_stopped'
  | 'sync_failing'
  | 'account_limited'
  | 'campaign_out_of_leads'
  | 'unconfirmed'
  | 'reply_failed'
  | 'approval'
  | 'held'
  | 'no_answer'
  | 'schedule_stopped'
  | 'schedule_failed'
  | 'webhook_disabled';

/** What its owner has paused with no end. */
export type Pause = 'sync_paused' | 'work_paused' | 'leads_paused' | 'schedule_paused';

// Each query gives a count, a campaign's id, an account's id and a detail.
const IN_ALL = sql`count(*), null::uuid, null::uuid, null`;

function ownedBy({ tenantId, accountIds }: Reach, column = 'account_id'): RawBuilder<unknown> {
  return sql`tenant_id = ${tenantId} and ${isOfAccounts(column, accountIds)}`;
}

function factsOf(reach: Reach): Record<Fact | Pause, RawBuilder<unknown>> {
  const { tenantId, accountIds } = reach;
  const own = ownedBy(reach);
  const paused = sql`${own} and ${isOpen} and status = 'paused' and waiting->>'until' is null
    and coalesce(waiting->>'reason', 'paused') = 'paused'`;
  const signedIn = sql`${ownedBy(reach, 'id')} and state = 'active'`;
  return {
    session_expired: sql`1, null::uuid, id, state from accounts where ${ownedBy(reach, 'id')} and state <> 'active'`,
    browser_offline: sql`1, null, id, null from accounts where ${signedIn} and relay_socket_id is null
      and id in (select account_id from jobs where ${own} and ${isOpen} and waiting->>'reason' = 'browser_offline')`,
    writes_held: sql`1, null, null, case when restored_at is not null then 'restore' end
      from tenants where id = ${tenantId} and writes_held`,
    sync_stopped: sql`1, null, id, null from accounts join inboxes on account_id = id
      where ${signedIn} and not exists (select from jobs where jobs.id = job_id and ${isOpen})`,
    sync_failing: sql`1, null, id, errors->>'conversations' from accounts join inboxes on account_id = id
      where ${signedIn} and (errors ? 'conversations' or exists (
        select from jobs where jobs.account_id = accounts.id and kind in ('inbox', 'sync') and status = 'running' and failures > 0))`,
    account_limited: sql`1, null, account_id, message from account_limits where ${own}`,
    campaign_out_of_leads: sql`1, id, null, null from jobs join outreaches on job_id = id
      where ${own} and ${isOpen} and status = 'running' and is_out_of_leads`,
    unconfirmed: sql`${IN_ALL} from actions where ${own} and status = 'unconfirmed'`,
    reply_failed: sql`count(distinct id), null, null, null from ${pendingRepliesOf(reach)} where ended_at is not null`,
    approval: sql`${IN_ALL} from actions where ${own} and status = 'awaiting_approval'`,
    // A lead whose away message names a day goes on by itself.
    held: sql`count(*), campaign_id, null, null from campaign_leads
      where campaign_id in (select id from jobs where tenant_id = ${tenantId} and kind = 'outreach' and ${isOpen})
        and status = 'held' and reason is distinct from 'no_answer' and ${isOfAccounts('account_id', accountIds)}
        and not exists (select from jobs where id = job_id and waiting->>'reason' = 'away' and waiting->>'until' is not null)
      group by campaign_id`,
    // A timeout that continues or stops its lead leaves nothing to settle, but nobody may be answering any more.
    no_answer: sql`case when held > 0 then held else timeouts_since_answer end, id, null, case when held > 0 then 'held' end
      from jobs join outreaches on job_id = id, lateral (
        select count(*) as held from campaign_leads
        where campaign_id = jobs.id and ended_at is null and questions <> '{}' and reason = 'no_answer') leads
      where tenant_id = ${tenantId} and ${isOpen} and ${isJobInReach(accountIds)}
        and (held > 0 or input @? '$.steps.** ? (@.type == "ask" && @.onTimeout != "hold")')`,
    schedule_stopped: sql`count(*), null, null, format('"%s" has paused itself. %s', name, pause_message)
      from schedules where ${own} and pause_reason <> 'paused' group by name, pause_message`,
    schedule_failed: sql`count(*), null, null, format('"%s" failed. %s', name, cause) from schedules, lateral (
        select error->>'message' as cause from jobs
        where schedule_id = schedules.id and status = 'failed'
          and created_at = (select max(created_at) from jobs where schedule_id = schedules.id)
        order by seq limit 1) failed
      where ${own} and pause_reason is null group by name, cause`,
    schedule_paused: sql`${IN_ALL} from schedules where ${own} and pause_reason = 'paused'`,
    webhook_disabled: sql`${IN_ALL} from webhooks where ${own} and disabled_reason is not null`,
    sync_paused: sql`1, null, account_id, null from jobs where ${paused} and kind = 'inbox'`,
    work_paused: sql`count(*), case when kind in ('crawl', 'outreach') then id end, null, null from jobs
      where ${paused} and kind not in ('inbox', 'lead') group by 3`,
    leads_paused: sql`count(*), campaign_id, null, null from jobs where ${paused} and kind = 'lead' group by campaign_id`,
  };
}

/**
 * The jobs whose wait only a person can end, by reason, campaign and account. The leads of a paused campaign would not go on
 * anyway, and an outreach campaign that only repeats what its leads wait for is not counted beside them.
 */
function stuckWorkOf(reach: Reach): RawBuilder<unknown> {
  return sql`
    with stuck as (
      select id, kind, campaign_id, account_id, waiting->>'reason' as reason from (
        select id, kind, campaign_id, account_id, coalesce(line_waiting, waiting) as waiting
        from jobs left join ${heldLinesOf(ownedBy(reach))} on parked_id = id
        where ${ownedBy(reach)} and ${isOpen}) jobs
      where (waiting->>'reason' = any(${reasonsWithAttention('owner')})
          or waiting->>'reason' = any(${reasonsWithAttention('owner_unless_timed')}) and waiting->>'until' is null)
        and not exists (select from jobs campaigns where campaigns.id = jobs.campaign_id and campaigns.status <> 'running'))
    select reason, count(*), case when kind in ('crawl', 'outreach') then id else campaign_id end, account_id,
      case when kind = 'action' and exists (select from actions where job_id = stuck.id and type = 'send') then 'message' end
    from stuck where kind <> 'outreach' or not exists (select from stuck leads where leads.campaign_id = stuck.id and leads.reason = stuck.reason)
    group by 1, 3, 4, 5`;
}

/** In one round trip, as every open dashboard asks for it again and again. */
export async function tallyWaits(db: Db, reach: Reach): Promise<Tally<Fact | Pause | StuckReason>[]> {
  const facts = Object.entries(factsOf(reach)).map(([kind, query]) => sql`select ${sql.lit(kind)}, ${query}`);
  const { rows } = await sql<Tally<Fact | Pause | StuckReason>>`
    select tally.kind, count, tally.campaign_id, jobs.name as campaign_name, user_id, accounts.name as account_name, detail
    from ((${stuckWorkOf(reach)}) union all ${sql.join(facts, sql` union all `)}) as tally(kind, count, campaign_id, account_id, detail)
    left join jobs on jobs.id = tally.campaign_id left join accounts on accounts.id = tally.account_id
    where count > 0 order by account_name, campaign_name, campaign_id, detail`.execute(db);
  return rows;
}
