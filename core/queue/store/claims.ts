import { sql } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import { localDay } from '../../pacing/calendar.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import type { ReadClaim, Reads } from '../reserve.js';

// The lock of a campaign's job guards its claims.

/** The claims of the running campaigns on an account. */
export async function readClaims(
  db: Db,
  account: Account,
  now: number,
): Promise<(Reads['claims'][number] & { campaignId: string })[]> {
  const dayStart = new Date(localDay(now, account.timeZone).start);
  const { rows } = await sql<{ campaignId: string; claim: ReadClaim; readToday: number }>`
    select jobs.id as campaign_id, claim, (
      select count(*) from ledger
      where member_key = ${account.memberKey} and budget = 'profile' and at >= ${dayStart} and campaign_id = jobs.id) as read_today
    from read_claims join jobs on jobs.id = read_claims.campaign_id
    where read_claims.account_id = ${account.id} and status = 'running'`.execute(db);
  return rows.map(({ claim, ...rest }) => ({ ...claim, ...rest }));
}

/** Replaces a campaign's claims with these, given by account id. */
export async function saveClaims(
  tx: Tx,
  campaignId: string,
  claims: ReadonlyMap<string, ReadClaim>,
): Promise<void> {
  const accountIds = [...claims.keys()];
  const values = [...claims.values()].map((claim) => JSON.stringify(claim));
  const { rows: dropped } = await sql<{ memberKey: string }>`
    with saved as (
      insert into read_claims (campaign_id, account_id, claim)
      select ${campaignId}, * from unnest(${accountIds}::uuid[], ${values}::jsonb[])
      on conflict (campaign_id, account_id) do update set claim = excluded.claim where read_claims.claim <> excluded.claim)
    delete from read_claims using accounts
    where campaign_id = ${campaignId} and account_id <> all(${accountIds}) and accounts.id = account_id
    returning member_key`.execute(tx.db);
  for (const { memberKey } of dropped) tx.announce({ type: 'budget', memberKey });
}
