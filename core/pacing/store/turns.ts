import { sql, type UpdateObject } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import { SECOND } from '../../time.js';
import { localDay } from '../calendar.js';

/** Outlasts one request and the pause before its repeat. Each request renews it. */
export const TURN_LEASE_MS = 25 * SECOND;
/** A step under way may finish after a pause, so that its profile is not read twice. The API waits for it. */
const FINISHING_GRACE_MS = 3 * SECOND;

export interface HeldTurn {
  jobId: string;
  token: string;
  isPaced: boolean;
}

type Metered = Pick<Account, 'id' | 'timeZone'>;

function oneMoreRequest({ timeZone }: Metered, now: number): UpdateObject<Tables, 'accounts'> {
  const requestsDay = new Date(localDay(now, timeZone).start);
  return {
    requestsDay,
    requestsCount: sql`case when requests_day = ${requestsDay} then requests_count + 1 else 1 end`,
  };
}

/** For a request that is made outside any turn. */
export async function meterRequest(db: Db, account: Metered, now: number): Promise<void> {
  await db.updateTable('accounts').set(oneMoreRequest(account, now)).where('id', '=', account.id).execute();
}

/**
 * Renews a turn for one more request, counts that request, and gives the account as it is at this
 * moment. Gives nothing if the job was stopped, or another attempt or job has taken over.
 */
export function renewTurn(
  db: Db,
  account: Metered,
  { jobId, token, isPaced }: HeldTurn,
  now: number,
): Promise<Account | undefined> {
  const until = new Date(now + TURN_LEASE_MS);
  const holdsTurn = sql<boolean>`jobs.id = ${jobId} and jobs.turn_token = ${token} and not exists (
    select from jobs stopped where stopped.id in (jobs.id, jobs.campaign_id)
      and stopped.status <> 'running' and stopped.status_changed_at <= ${new Date(now - FINISHING_GRACE_MS)})`;
  return (
    db
      .with('metered', (query) =>
        query
          .updateTable('accounts')
          .set(oneMoreRequest(account, now))
          .where('id', '=', account.id)
          .where(sql<boolean>`exists (select from jobs where ${holdsTurn})`)
          .$if(isPaced, (paced) =>
            paced.set({ lastActionAt: new Date(now), busyUntil: until }).where('busyJobId', '=', jobId),
          )
          .returningAll(),
      )
      // It waits for `metered`, so the account is locked before the job, as everywhere.
      .with('renewed', (query) =>
        query
          .updateTable('jobs')
          .set({ turnUntil: until })
          .where(holdsTurn)
          .where(sql<boolean>`exists (select from metered)`)
          .returning('id'),
      )
      .selectFrom('metered')
      .selectAll()
      .where(sql<boolean>`exists (select from renewed)`)
      .executeTakeFirst()
  );
}
