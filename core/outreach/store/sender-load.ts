import { sql } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import { inputOf } from '../../jobs/inputs.js';
import type { Job } from '../../jobs/store/jobs.js';
import { type Budget, DAILY_CAP_OF } from '../../pacing/budget.js';
import { readSpending } from '../../pacing/store/ledger.js';
import type { Db } from '../../store/database.js';
import type { SenderLoad } from '../capacity.js';
import { hasStep } from '../sequence.js';

async function rivalsOn(db: Db, accountId: string, except: string | null): Promise<SenderLoad['rivals']> {
  const { rows } = await sql<Pick<Job, 'kind' | 'input'> & { remaining: number }>`
    select kind, input, greatest(0, total - coalesce(admitted, done))::float / coalesce(cardinality(sender_ids), 1) as remaining
    from jobs left join outreaches on job_id = jobs.id
    where tenant_id = (select tenant_id from accounts where id = ${accountId}) and kind in ('crawl', 'outreach') and status = 'running'
      and id is distinct from ${except} and ${accountId} = any(coalesce(sender_ids, array[account_id]))`.execute(
    db,
  );
  return rows.map(({ remaining, ...job }) => {
    const steps = job.kind === 'outreach' ? inputOf(job, 'outreach').steps : [];
    return {
      budget: hasStep(steps, 'invite')
        ? 'invitation'
        : hasStep(steps, 'message') || hasStep(steps, 'inmail')
          ? 'message'
          : 'profile',
      remaining,
    };
  });
}

/** What a forecast must know of a sender: its pace, what it has spent, and what other campaigns want of it. */
export async function readSenderLoad(
  db: Db,
  account: Account,
  now: number,
  exceptCampaign: string | null,
): Promise<SenderLoad> {
  const spentToday = {} as SenderLoad['spentToday'];
  let [week, pendingInvitations]: [number[], number] = [[], 0];
  for (const budget of Object.keys(DAILY_CAP_OF) as Budget[]) {
    const spent = await readSpending(db, account, { budget }, now);
    spentToday[budget] = spent.today;
    if (budget === 'invitation') ({ week, pendingInvitations } = spent);
  }
  return {
    ...account,
    spentToday,
    week,
    pendingInvitations,
    restsUntil: account.rests.invitation ?? 0,
    rivals: await rivalsOn(db, account.id, exceptCampaign),
  };
}
