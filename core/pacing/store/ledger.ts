import { sql } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import { type Budget, type Spending, WEEK_MS } from '../budget.js';
import { localDay } from '../calendar.js';

export interface Spend {
  budget: Budget;
  key: string;
  campaignId: string | null;
}

/** What the account has spent of a budget, apart from `key` itself: a step that is tried again counts once. */
export async function readSpending(
  db: Db,
  account: Account,
  { budget, key = '', campaignId = null }: Pick<Spend, 'budget'> & Partial<Spend>,
  now: number,
): Promise<Spending> {
  const others = sql`from ledger where account_id = ${account.id} and budget = ${budget} and key <> ${key}`;
  const week =
    budget === 'invitation'
      ? sql`array(select at ${others} and at > ${new Date(now - WEEK_MS)} order by at)`
      : sql`'{}'::timestamptz[]`;
  const { rows } = await sql<{ today: number; todayByCampaign: number; week: Date[] }>`
    select count(*) as today, count(*) filter (where campaign_id = ${campaignId}) as today_by_campaign, ${week} as week
    ${others} and at >= ${new Date(localDay(now, account.timeZone).start)}`.execute(db);
  const [spent = { today: 0, todayByCampaign: 0, week: [] }] = rows;
  return { ...spent, week: spent.week.map(Number), pendingInvitations: account.pendingInvitations };
}

/** A step that is tried again on a later day moves its entry to that day, where its request now falls. */
export function recordSpend(tx: Tx, account: Account, { budget, key, campaignId }: Spend): void {
  tx.later.add(
    'ledger',
    sql`
    insert into ledger (account_id, key, budget, campaign_id, at) values (${account.id}, ${key}, ${budget}, ${campaignId}, ${tx.now})
    on conflict (account_id, key) do update set at = excluded.at`,
  );
}

export async function refundSpend(tx: Tx, accountId: string, key: string): Promise<void> {
  await tx.db.deleteFrom('ledger').where('accountId', '=', accountId).where('key', '=', key).execute();
}

export async function lastSpendOf(
  db: Db,
  accountId: string,
  campaignId: string,
  since: Date,
): Promise<Date | null> {
  const { at } = await db
    .selectFrom('ledger')
    .select(sql<Date | null>`max(at)`.as('at'))
    .where((where) => where.and({ accountId, campaignId }))
    .where('at', '>', since)
    .executeTakeFirstOrThrow();
  return at;
}
