import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { ChangeOf } from '../../jobs/changes.js';
import { findWaiters, type Waiter } from '../../jobs/store/waiters.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';

// These find the leads and campaigns that a change concerns. Each is only woken, and works out for itself what the change means.

type OfPeople = readonly { personIds: readonly string[]; accountId?: string }[];

function findLeadsWhere(db: Db, condition: RawBuilder<SqlBool>): Promise<Waiter[]> {
  return findWaiters(
    db,
    sql`id in (select job_id from campaign_leads where ended_at is null and ${condition})`,
  );
}

async function findLeadsOf(db: Db, changes: OfPeople, condition: RawBuilder<SqlBool>): Promise<Waiter[]> {
  const waiters: Waiter[][] = [];
  for (const accountId of new Set(changes.map((change) => change.accountId))) {
    const personIds = changes.flatMap((change) => (change.accountId === accountId ? change.personIds : []));
    if (personIds.length === 0) continue;
    const isOfAccount = accountId ? sql`account_id = ${accountId}` : sql`true`;
    waiters.push(
      await findLeadsWhere(db, sql`person_id = any(${personIds}) and ${isOfAccount} and ${condition}`),
    );
  }
  return waiters.flat();
}

export function findLeadsOfPeople({ db }: Tx, changes: OfPeople): Promise<Waiter[]> {
  return findLeadsOf(db, changes, sql`true`);
}

/** That the invitation is gone is no news to a lead that is withdrawing it. */
export function findLeadsOfInvitations({ db }: Tx, changes: OfPeople): Promise<Waiter[]> {
  return findLeadsOf(
    db,
    changes,
    sql`not exists (
      select from actions
      where actions.id = action_id and actions.type = 'withdraw' and actions.status in ('sending', 'verifying'))`,
  );
}

/** A lead that waits to invite someone has no need to any more. */
export function findUninvitedLeads(
  { db }: Tx,
  changes: readonly ChangeOf<'connection'>[],
): Promise<Waiter[]> {
  return findLeadsOf(
    db,
    changes.map(({ personId, accountId }) => ({ personIds: [personId], accountId })),
    sql`invitation is null and at_gate`,
  );
}

/** A connection needs no invitation, so a campaign whose invitations are spent can take them from further down its list. */
export function findCampaignsYetToTake(
  { db }: Tx,
  changes: readonly ChangeOf<'connection'>[],
): Promise<Waiter[]> {
  return findWaiters(
    db,
    sql`status = 'running' and id in (
      select outreaches.job_id from outreaches join list_rows using (list_id)
      where person_id = any(${changes.map(({ personId }) => personId)})
        and sender_ids && ${changes.map(({ accountId }) => accountId)}::uuid[]
        and not exists (select from campaign_leads where campaign_id = outreaches.job_id and person_id = list_rows.person_id))`,
  );
}

export function findLeadsOfCampaigns(
  { db }: Tx,
  changes: readonly { campaignId: string }[],
): Promise<Waiter[]> {
  return findLeadsWhere(db, sql`campaign_id = any(${changes.map(({ campaignId }) => campaignId)})`);
}

/** Finds the leads that a reply from their company may stop. Where a lead works is not stored before its first write. */
export async function findColleagueLeads(
  { db }: Tx,
  changes: readonly ChangeOf<'company_replied'>[],
): Promise<Waiter[]> {
  const waiters: Waiter[][] = [];
  for (const { campaignId, companyKeys } of changes)
    waiters.push(
      await findLeadsWhere(
        db,
        sql`campaign_id = ${campaignId}
          and (company_keys is null or company_keys && ${companyKeys}::text[])
          and (select input->>'stopCompanyOnReply' from jobs where id = ${campaignId}) = 'true'`,
      ),
    );
  return waiters.flat();
}

export function findCampaignsById({ db }: Tx, changes: readonly { campaignId: string }[]): Promise<Waiter[]> {
  return findWaiters(db, sql`id = any(${changes.map(({ campaignId }) => campaignId)})`);
}

export function findCampaignsOfLists({ db }: Tx, changes: readonly { listId: string }[]): Promise<Waiter[]> {
  const listIds = changes.map(({ listId }) => listId);
  return findWaiters(
    db,
    sql`status = 'running' and id in (select job_id from outreaches where list_id = any(${listIds}))`,
  );
}

export function findCampaignsOfSenders(
  { db }: Tx,
  changes: readonly { accountId: string }[],
): Promise<Waiter[]> {
  const accountIds = changes.map(({ accountId }) => accountId);
  return findWaiters(
    db,
    sql`status = 'running' and id in (select job_id from outreaches where (sender_ids || former_sender_ids) && ${accountIds}::uuid[])`,
  );
}
