import { sql } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import type { JobKind } from '../../jobs/job.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import { DAY } from '../../time.js';
import { type Budget, type Spending, WEEK_MS } from '../budget.js';
import { localDay } from '../calendar.js';
import { countMayBePending } from './pending.js';

export interface Spend {
  budget: Budget | 'other';
  key: string;
  campaignId: string | null;
}

/** What the account's member has spent, in any tenant, of a budget, apart from `key` itself: a step that is tried again counts once. */
export async function readSpending(
  db: Db,
  account: Account,
  { budget, key = '', campaignId = null }: Partial<Spend> & { budget: Budget },
  now: number,
): Promise<Spending> {
  const others = sql`from ledger where member_key = ${account.memberKey} and budget = ${budget} and key <> ${key}`;
  const ofInvitations = sql`array(select at ${others} and at > ${new Date(now - WEEK_MS)} order by at) as week`;
  const dayStart = new Date(localDay(now, account.timeZone).start);
  // What was spent in another time zone counts until that zone's midnight too.
  const { rows } = await sql<{
    today: number;
    todayByCampaign: number;
    sinceMidnight: number;
    countsUntil: Date | null;
    week?: Date[];
  }>`
    select count(*) as today, count(*) filter (where campaign_id = ${campaignId}) as today_by_campaign,
      count(*) filter (where at >= ${dayStart}) as since_midnight, max(counts_until) as counts_until
      ${budget === 'invitation' ? sql`, ${ofInvitations}` : sql``}
    ${others} and at > ${new Date(now - 2 * DAY)} and (at >= ${dayStart} or counts_until > ${new Date(now)})`.execute(
    db,
  );
  const { countsUntil, week = [], ...counts } = rows[0] as (typeof rows)[number];
  return {
    ...counts,
    countsUntil: Number(countsUntil),
    week: week.map(Number),
    pendingInvitations: budget === 'invitation' ? await countMayBePending(db, account, key, now) : 0,
  };
}

/** A step that is tried again on a later day moves its entry to that day, where its request now falls. */
export async function recordSpend(
  tx: Tx,
  account: Account,
  { budget, key, campaignId }: Spend,
): Promise<void> {
  await sql`
    insert into ledger (account_id, member_key, key, budget, campaign_id, at, counts_until)
    values (${account.id}, ${account.memberKey}, ${key}, ${budget}, ${campaignId}, ${tx.now}, ${new Date(localDay(tx.now.getTime(), account.timeZone).end)})
    on conflict (account_id, key) do update set at = excluded.at, counts_until = excluded.counts_until`.execute(
    tx.db,
  );
}

/** Keeps a spend under another key, so that the next try of its step spends anew. */
export async function retireSpendKey(tx: Tx, accountId: string, key: string, suffix: string): Promise<void> {
  await tx.db
    .updateTable('ledger')
    .set({ key: `${key}:${suffix}` })
    .where('accountId', '=', accountId)
    .where('key', '=', key)
    .execute();
}

/** Gives the key of the member whose spend it was, if there was one. The account may be gone. */
export async function deleteSpend(tx: Tx, accountId: string, key: string): Promise<string | undefined> {
  const spend = await tx.db
    .deleteFrom('ledger')
    .where('accountId', '=', accountId)
    .where('key', '=', key)
    .returning('memberKey')
    .executeTakeFirst();
  return spend?.memberKey;
}

export async function lastSpendOf(
  db: Db,
  { id: accountId, memberKey }: Account,
  campaignId: string,
  since: Date,
): Promise<Date | null> {
  const { at } = await db
    .selectFrom('ledger')
    .select(sql<Date | null>`max(at)`.as('at'))
    .where((where) => where.and({ memberKey, accountId, campaignId }))
    .where('at', '>', since)
    .executeTakeFirstOrThrow();
  return at;
}

export async function countSpentByKinds(
  db: Db,
  { id, memberKey }: Account,
  { budget, kinds, since }: { budget: Budget; kinds: readonly JobKind[]; since: Date },
): Promise<number> {
  const { rows } = await sql<{ count: number }>`
    select count(*) from ledger join jobs on jobs.id = ledger.campaign_id
    where member_key = ${memberKey} and ledger.account_id = ${id} and budget = ${budget} and at >= ${since}
      and kind = any(${kinds})`.execute(db);
  return rows[0]?.count ?? 0;
}

/** What an account has spent since its midnight, by campaign or job. Direct calls have no job here. */
export async function countSpentByJob(
  db: Db,
  account: Account,
  now: number,
): Promise<{ jobId: string | null; used: Partial<Record<Budget, number>> }[]> {
  const { rows } = await sql<{ jobId: string | null; used: Partial<Record<Budget, number>> }>`
    select campaign_id as job_id, jsonb_object_agg(budget, count) as used
    from (
      select campaign_id, budget, count(*) from ledger
      where member_key = ${account.memberKey} and account_id = ${account.id} and budget <> 'other'
        and at >= ${new Date(localDay(now, account.timeZone).start)}
      group by campaign_id, budget) counts
    group by campaign_id order by sum(count) desc, campaign_id`.execute(db);
  return rows;
}
