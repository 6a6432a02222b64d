import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Db } from '../../store/database.js';

/** A tenant's rows: all of them, or those of some accounts. */
export interface Reach {
  tenantId: string;
  accountIds?: readonly string[];
}

export function isInReach({ accountIds }: Reach, { accountId }: { accountId: string | null }): boolean {
  return accountIds?.includes(accountId ?? '') ?? true;
}

export function isOfAccounts(column: string, accountIds: Reach['accountIds']): RawBuilder<SqlBool> {
  if (!accountIds) return sql`true`;
  // Only a plain equality lets an index give the rows in order.
  return sql`${sql.ref(column)} = ${accountIds.length === 1 ? accountIds[0] : sql`any(${accountIds})`}`;
}

/** For a query on `jobs`. A campaign is in reach only if all its senders are, and any former one that has leads in it. */
export function isJobInReach(accountIds: Reach['accountIds']): RawBuilder<SqlBool> {
  if (!accountIds) return sql`true`;
  return sql`(coalesce(jobs.account_id = any(${accountIds}), false)
    and not exists (select from outreaches where job_id = jobs.id and not sender_ids <@ ${accountIds}::uuid[])
    and not exists (select from prospects where campaign_id = jobs.id and account_id <> all(${accountIds})))`;
}

/** Whether any of these ids, or LinkedIn's ids of threads, is of something that belongs to an account out of reach. */
export async function namesOutOfReach(
  db: Db,
  { tenantId, accountIds }: Required<Reach>,
  { ids, threadIds }: { ids: readonly string[]; threadIds: readonly string[] },
): Promise<boolean> {
  const isOthers = sql`tenant_id = ${tenantId} and account_id <> all(${accountIds})`;
  const { rows } = await sql`
    select from jobs where tenant_id = ${tenantId} and id = any(${ids}) and not ${isJobInReach(accountIds)}
    union all select from accounts where tenant_id = ${tenantId} and id = any(${ids}) and id <> all(${accountIds})
    union all select from actions where ${isOthers} and id = any(${ids})
    union all select from dossier_schedules where ${isOthers} and id = any(${ids})
    union all select from conversations where ${isOthers} and id = any(${ids})
    union all select from conversations where ${isOthers} and thread_id = any(${threadIds})
    limit 1`.execute(db);
  return rows.length > 0;
}

/** Whether unfinished work out of reach fills or works from any of these lists, or the lists of these campaigns. */
export async function areListsUsedOutOfReach(
  db: Db,
  { tenantId, accountIds }: Required<Reach>,
  ids: readonly string[],
): Promise<boolean> {
  const { rows } = await sql`
    with named as (
      select id, source_job_id from lists
      where id = any(${ids}) or id in (select list_id from outreaches where job_id = any(${ids})))
    select from jobs where tenant_id = ${tenantId} and status in ('draft', 'running', 'paused') and kind <> 'lead'
      and (id in (select source_job_id from named) or input->>'listId' in (select id::text from named)
        or id in (select job_id from outreaches where list_id in (select id from named)))
      and not ${isJobInReach(accountIds)}
    limit 1`.execute(db);
  return rows.length > 0;
}
