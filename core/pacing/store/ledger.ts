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
  const others = db
    .selectFrom('ledger')
    .where('accountId', '=', account.id)
    .where('budget', '=', budget)
    .where('key', '!=', key);
  const counts = await others
    .where('at', '>=', new Date(localDay(now, account.timeZone).start))
    .select(({ fn }) => [
      fn.countAll<number>().as('today'),
      sql<number>`count(*) filter (where campaign_id = ${campaignId})`.as('todayByCampaign'),
    ])
    .executeTakeFirstOrThrow();
  const week =
    budget === 'invitation'
      ? await others
          .where('at', '>', new Date(now - WEEK_MS))
          .select('at')
          .orderBy('at')
          .execute()
      : [];
  return {
    ...counts,
    week: week.map(({ at }) => at.getTime()),
    pendingInvitations: account.pendingInvitations,
  };
}

/** A step that is tried again on a later day moves its entry to that day, where its request now falls. */
export async function recordSpend(tx: Tx, account: Account, spend: Spend): Promise<void> {
  await tx.db
    .insertInto('ledger')
    .values({ ...spend, accountId: account.id, at: tx.now })
    .onConflict((conflict) => conflict.columns(['accountId', 'key']).doUpdateSet({ at: tx.now }))
    .execute();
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
