import type { RawBuilder } from 'kysely';
import { sql } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import { FINISHING_GRACE_MS } from '../../jobs/job.js';
import type { Db } from '../../store/database.js';
import { SECOND } from '../../time.js';
import { localDay } from '../calendar.js';

/** Outlasts one request and the pause before its repeat. Each request renews it. */
export const TURN_LEASE_MS = 25 * SECOND;
export interface HeldTurn {
  jobId: string;
  token: string;
  isPaced: boolean;
}

/** What may have changed about an account since its turn began, and matters to the next request. */
export type AccountNow = Pick<
  Account,
  'state' | 'rests' | 'transport' | 'relaySocketId' | 'sessionVersion' | 'sealedCookies' | 'sealedProxyUrl'
>;

type Metered = Pick<Account, 'id' | 'timeZone'>;

function oneMoreRequest({ timeZone }: Metered, now: number): RawBuilder<unknown> {
  const day = new Date(localDay(now, timeZone).start);
  return sql`requests_day = ${day}, requests_count = case when requests_day = ${day} then requests_count + 1 else 1 end`;
}

/** For a request that is made outside any turn. */
export async function meterRequest(db: Db, account: Metered, now: number): Promise<void> {
  await sql`update accounts set ${oneMoreRequest(account, now)} where id = ${account.id}`.execute(db);
}

/**
 * Renews a turn for one more request, counts that request, and gives the account as it is at this
 * moment. Gives nothing if the job was stopped, or another attempt or job has taken over.
 */
export async function renewTurn(
  db: Db,
  account: Metered,
  { jobId, token, isPaced }: HeldTurn,
  now: number,
): Promise<AccountNow | undefined> {
  const until = new Date(now + TURN_LEASE_MS);
  const holdsTurn = sql<boolean>`jobs.id = ${jobId} and jobs.turn_token = ${token} and not exists (
    select from jobs stopped where stopped.id in (jobs.id, jobs.campaign_id)
      and stopped.status <> 'running' and stopped.status_changed_at <= ${new Date(now - FINISHING_GRACE_MS)})`;
  const keepsAccount = isPaced ? sql`, last_action_at = ${new Date(now)}, busy_until = ${until}` : sql``;
  // `renewed` waits for `metered`, so the account is locked before the job, as everywhere.
  const { rows } = await sql<AccountNow>`
    with metered as (
      update accounts set ${oneMoreRequest(account, now)} ${keepsAccount}
      where id = ${account.id} and exists (select from jobs where ${holdsTurn}) and (${!isPaced} or busy_job_id = ${jobId})
      returning state, rests, transport, relay_socket_id, session_version, sealed_cookies, sealed_proxy_url),
    renewed as (update jobs set turn_until = ${until} where ${holdsTurn} and exists (select from metered) returning id)
    select * from metered where exists (select from renewed)`.execute(db);
  return rows[0];
}
