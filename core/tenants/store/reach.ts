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
    and not exists (select from campaign_leads where campaign_id = jobs.id and account_id <> all(${accountIds})))`;
}

/** For a query on `schedules`. One whose account was deleted is in reach only of a key with all accounts. */
const isScheduleOf = (accountIds: readonly string[]): RawBuilder<SqlBool> =>
  sql`coalesce(schedules.account_id = any(${accountIds}), false)`;

/** For a query on `attachments`. A file is in reach of the key that stored it, and of one whose action or campaign has it. */
export function isAttachmentInReach({ tenantId, accountIds }: Reach): RawBuilder<SqlBool> {
  if (!accountIds) return sql`true`;
  return sql`(coalesce(attachments.account_ids <@ ${accountIds}::uuid[], false) or attachments.id::text in (
    select jsonb_array_elements_text(options->'attachmentIds') from actions
    where tenant_id = ${tenantId} and account_id = any(${accountIds})
    union all
    select jsonb_path_query(input, '$.steps.**.attachments[*]') #>> '{}' from jobs
    where tenant_id = ${tenantId} and kind = 'outreach' and ${isJobInReach(accountIds)}))`;
}

/** Whether any of these ids, or LinkedIn's ids of threads, is of something that belongs to an account out of reach. */
export async function namesOutOfReach(
  db: Db,
  reach: Required<Reach>,
  { ids, threadIds }: { ids: readonly string[]; threadIds: readonly string[] },
): Promise<boolean> {
  const { tenantId, accountIds } = reach;
  const isOthers = sql`tenant_id = ${tenantId} and account_id <> all(${accountIds})`;
  const { rows } = await sql`
    select from jobs where tenant_id = ${tenantId} and id = any(${ids}) and not ${isJobInReach(accountIds)}
    union all select from accounts where tenant_id = ${tenantId} and id = any(${ids}) and id <> all(${accountIds})
    union all select from actions where ${isOthers} and id = any(${ids})
    union all select from schedules where tenant_id = ${tenantId} and id = any(${ids}) and not ${isScheduleOf(accountIds)}
    union all select from attachments where tenant_id = ${tenantId} and id = any(${ids}) and not ${isAttachmentInReach(reach)}
    union all select from webhooks where tenant_id = ${tenantId} and id = any(${ids})
    union all select from api_keys where tenant_id = ${tenantId} and id = any(${ids})
    union all select from conversations where ${isOthers} and id = any(${ids})
    union all select from conversations where ${isOthers} and thread_id = any(${threadIds})
    limit 1`.execute(db);
  return rows.length > 0;
}

/**
 * Whether work out of reach has filled any of these lists or the lists of these campaigns, or may yet work from one.
 * A campaign that has completed can run again.
 */
export async function areListsUsedOutOfReach(
  db: Db,
  { tenantId, accountIds }: Required<Reach>,
  ids: readonly string[],
): Promise<boolean> {
  const { rows } = await sql`
    with named as (
      select id, source_job_id from lists
      where id = any(${ids}) or id in (select list_id from outreaches where job_id = any(${ids})))
    select from jobs
    where tenant_id = ${tenantId} and not ${isJobInReach(accountIds)} and id in (
      select source_job_id from named
      union select id from jobs where fills_list_id in (select id from named)
      union select id from outreaches join jobs on jobs.id = job_id
        where list_id in (select id from named) and status not in ('cancelled', 'failed')
      union select id from jobs
        where tenant_id = ${tenantId} and status in ('running', 'paused') and input->>'listId' in (select id::text from named))
    union all
    select from schedules join named on named.id in (fills_list_id, reads_list_id)
    where tenant_id = ${tenantId} and not ${isScheduleOf(accountIds)}
    limit 1`.execute(db);
  return rows.length > 0;
}

/** Whether someone with other accounts made any of these lists, or imported into one. */
export async function haveListsRowsOfOthers(
  db: Db,
  { tenantId, accountIds }: Required<Reach>,
  ids: readonly string[],
): Promise<boolean> {
  const { rows } = await sql`
    select from lists
    where tenant_id = ${tenantId} and id = any(${ids}) and deleted_at is null
      and not coalesce(account_ids <@ ${accountIds}::uuid[], false)`.execute(db);
  return rows.length > 0;
}

/** Those of these jobs that are in reach. */
export async function findJobsInReach(
  db: Db,
  { accountIds }: Reach,
  ids: readonly string[],
): Promise<Set<string>> {
  if (!accountIds) return new Set(ids);
  const { rows } = await sql<{ id: string }>`
    select id from jobs where id = any(${ids}) and ${isJobInReach(accountIds)}`.execute(db);
  return new Set(rows.map(({ id }) => id));
}
