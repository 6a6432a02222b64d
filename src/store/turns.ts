import { sql } from 'kysely';
import { localDay } from '../domain/pacing/calendar.js';
import { SECOND } from '../domain/time.js';
import type { Account } from './accounts.js';
import type { Db } from './database.js';

/** Outlasts one request and the pause before its repeat. Each request renews it. */
export const TURN_LEASE_MS = 25 * SECOND;
/** A step under way may finish after a pause, so that its profile is not read twice. The API waits for it. */
const FINISHING_GRACE_MS = 3 * SECOND;

/** Renews a job's turn for one more request. False if the job was stopped or another attempt took over. */
export async function renewTurn(
  db: Db,
  { jobId, token }: { jobId: string; token: string },
  now: number,
): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable('jobs')
    .set({ turnUntil: new Date(now + TURN_LEASE_MS) })
    .where('id', '=', jobId)
    .where('turnToken', '=', token)
    .where(sql<boolean>`not exists (
      select from jobs stopped where stopped.id in (jobs.id, jobs.campaign_id)
        and stopped.status <> 'running' and stopped.status_changed_at <= ${new Date(now - FINISHING_GRACE_MS)})`)
    .executeTakeFirst();
  return numUpdatedRows > 0n;
}

/**
 * Counts a request and gives the account as it is at this moment. A request of a paced step also
 * keeps the account busy for `busyJobId`, and gives nothing if another job has taken it since.
 */
export function meterRequest(
  db: Db,
  account: Pick<Account, 'id' | 'timeZone'>,
  { busyJobId, now }: { busyJobId?: string; now: number },
): Promise<Account | undefined> {
  const requestsDay = new Date(localDay(now, account.timeZone).start);
  const metered = db
    .updateTable('accounts')
    .set({
      requestsDay,
      requestsCount: sql`case when requests_day = ${requestsDay} then requests_count + 1 else 1 end`,
    })
    .where('id', '=', account.id)
    .returningAll();
  if (!busyJobId) return metered.executeTakeFirst();
  return metered
    .set({ lastActionAt: new Date(now), busyUntil: new Date(now + TURN_LEASE_MS) })
    .where('busyJobId', '=', busyJobId)
    .executeTakeFirst();
}
