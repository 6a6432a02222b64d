import { type RawBuilder, sql } from 'kysely';
import { IS_UNANSWERED } from '../../inbox/store/unanswered.js';
import { isOpen } from '../../jobs/store/jobs.js';
import type { Db } from '../../store/database.js';
import { isOfAccounts, type Reach } from './reach.js';

export interface Tally<Kind> {
  kind: Kind;
  count: number;
  /** The name of the campaign or the account, for what belongs to one. For held writes, what held them. */
  name: string | null;
  campaignId: string | null;
  userId: string | null;
}

const IN_ALL = sql`count(*), null, null::uuid, null`;

function queriesFor({ tenantId, accountIds }: Reach): Record<TalliedKind, RawBuilder<unknown>> {
  const isTheirs = (column: string): RawBuilder<unknown> =>
    sql`tenant_id = ${tenantId} and ${isOfAccounts(column, accountIds)}`;
  const own = isTheirs('account_id');
  return {
    session_expired: sql`1::bigint, name, null::uuid, user_id from accounts where ${isTheirs('id')} and state <> 'active'`,
    browser_offline: sql`1, name, null, user_id from accounts where ${isTheirs('id')} and state = 'active' and relay_socket_id is null
      and id in (select account_id from jobs where ${own} and ${isOpen} and waiting->>'reason' = 'browser_offline')`,
    writes_held: sql`1, case when restored_at is not null then 'restore' end, null, null
      from tenants where id = ${tenantId} and writes_held`,
    workflow_failing: sql`${IN_ALL} from jobs where ${own} and ${isOpen} and waiting->>'reason' = 'workflow_failing'`,
    unconfirmed: sql`${IN_ALL} from actions where ${own} and status = 'unconfirmed'`,
    unanswered: sql`${IN_ALL} from conversations where ${own} and ${IS_UNANSWERED}`,
    approval: sql`${IN_ALL} from actions where ${own} and status = 'awaiting_approval'`,
    // A lead whose away message names a day goes on by itself.
    held: sql`count(*), campaigns.name, campaigns.id, null from prospects
      join (select id, name from jobs where tenant_id = ${tenantId} and kind = 'outreach' and ${isOpen}) campaigns on campaigns.id = campaign_id
      where status = 'held' and ${isOfAccounts('account_id', accountIds)}
        and not exists (select from jobs where id = job_id and waiting->>'reason' = 'away' and waiting->>'until' is not null)
      group by campaigns.id, campaigns.name`,
    note_limit: sql`count(*), campaigns.name, campaigns.id, null
      from (select campaign_id from jobs where ${own} and ${isOpen} and waiting->>'reason' = 'note_limit') leads
      join jobs campaigns on campaigns.id = leads.campaign_id
      group by campaigns.id, campaigns.name`,
    low_acceptance: sql`1, name, id, null from jobs where ${own} and ${isOpen} and kind = 'outreach' and waiting->>'reason' = 'low_acceptance'`,
    writes_refused: sql`1, name, id, null from jobs where ${own} and ${isOpen} and kind = 'outreach' and waiting->>'reason' = 'writes_refused'`,
    no_sender: sql`1, name, id, null from jobs where ${own} and ${isOpen} and kind = 'outreach' and waiting->>'reason' = 'no_sender'`,
    source_erased: sql`1, name, id, null from jobs where ${own} and ${isOpen} and kind = 'crawl' and waiting->>'reason' = 'source_erased'`,
    webhook_disabled: sql`${IN_ALL} from webhooks where ${own} and disabled_reason is not null`,
  };
}

export type TalliedKind =
  | 'session_expired'
  | 'browser_offline'
  | 'writes_held'
  | 'workflow_failing'
  | 'unconfirmed'
  | 'unanswered'
  | 'approval'
  | 'held'
  | 'note_limit'
  | 'low_acceptance'
  | 'writes_refused'
  | 'no_sender'
  | 'source_erased'
  | 'webhook_disabled';

/** In one round trip, as every open dashboard asks for it again and again. */
export async function tallyWaits(db: Db, reach: Reach): Promise<Tally<TalliedKind>[]> {
  const queries = Object.entries(queriesFor(reach)).map(
    ([kind, query]) => sql`select ${sql.lit(kind)}, ${query}`,
  );
  const { rows } = await sql<Tally<TalliedKind>>`
    select * from (${sql.join(queries, sql` union all `)}) as tally(kind, count, name, campaign_id, user_id)
    where count > 0 order by name, campaign_id`.execute(db);
  return rows;
}
