import type { RawBuilder } from 'kysely';
import { type Selectable, type SqlBool, sql, type Updateable } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import type { Job } from '../../jobs/store/jobs.js';
import { isOpen } from '../../jobs/store/jobs.js';
import { isBeingFilled } from '../../lists/store/filling.js';
import type { List, ListedLead } from '../../lists/store/lists.js';
import { getFieldsOfCampaign, listLeads } from '../../lists/store/lists.js';
import { isLeadFoundBy } from '../../people/store/search-conditions.js';
import type { Db } from '../../store/database.js';
import type { Page, PageQuery } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';

export type Outreach = Selectable<Tables['outreaches']>;

export function getOutreach(db: Db, jobId: string): Promise<Outreach> {
  return db.selectFrom('outreaches').selectAll().where('jobId', '=', jobId).executeTakeFirstOrThrow();
}

/** Its job's lock guards the row. The given object is updated too. */
export async function updateOutreach(
  tx: Tx,
  outreach: Outreach,
  change: Updateable<Tables['outreaches']>,
): Promise<void> {
  Object.assign(
    outreach,
    await tx.db
      .updateTable('outreaches')
      .set(change)
      .where('jobId', '=', outreach.jobId)
      .returningAll()
      .executeTakeFirstOrThrow(),
  );
}

export function getListOf(db: Db, { listId }: Outreach): Promise<List> {
  return db.selectFrom('lists').selectAll().where('id', '=', listId).executeTakeFirstOrThrow();
}

/** The list's fields in their order, and then those that only leads have, such as from a retry. */
export async function findFieldsOfLeads(db: Db, campaignId: string): Promise<string[]> {
  const { fields } = await getFieldsOfCampaign(db, campaignId);
  const { rows } = await sql<{ name: string }>`
    select distinct jsonb_object_keys(facts->'fields') as name from campaign_leads where campaign_id = ${campaignId} order by 1`.execute(
    db,
  );
  return [...new Set([...fields, ...rows.map(({ name }) => name)])];
}

export function getSenders(db: Db, { senderIds }: Pick<Outreach, 'senderIds'>): Promise<Account[]> {
  return db
    .selectFrom('accounts')
    .selectAll()
    .where(sql<SqlBool>`id = any(${senderIds})`)
    .orderBy(sql`array_position(${senderIds}::uuid[], id)`)
    .execute();
}

/** The size of a campaign's list, and whether a crawl or a search is still filling it. */
export async function getSupply(db: Db, { listId }: Outreach): Promise<{ size: number; isGrowing: boolean }> {
  return db
    .selectFrom('lists')
    .select(['size', isBeingFilled.as('isGrowing')])
    .where('lists.id', '=', listId)
    .executeTakeFirstOrThrow();
}

/** The running and paused ones that a new row can reach: on its own list, or on one to which watches pass it when its job changes. */
export async function findCampaignsFedBy(
  db: Db,
  by: { id: string } | { sourceJobId: string },
): Promise<Pick<Job, 'kind' | 'input'>[]> {
  const isList = 'id' in by ? sql`id = ${by.id}` : sql`source_job_id = ${by.sourceJobId}`;
  const { rows } = await sql<Pick<Job, 'kind' | 'input'>>`
    with recursive fed as (
      select id, tenant_id from lists where ${isList}
      union select watches.* from fed, lateral (
        select fills_list_id, tenant_id from schedules where reads_list_id = fed.id
        union all select fills_list_id, tenant_id from jobs
        where tenant_id = fed.tenant_id and kind = 'profiles' and ${isOpen} and input->>'listId' = fed.id::text) watches)
    select kind, input from outreaches join jobs on jobs.id = job_id
    where list_id in (select id from fed) and ${isOpen}`.execute(db);
  return rows;
}

/** The drafts and unfinished campaigns whose list has a person, in the order in which they are locked. */
export async function findCampaignsThatList(
  db: Db,
  personId: string,
): Promise<{ id: string; listId: string }[]> {
  const { rows } = await sql<{ id: string; listId: string }>`
    select jobs.id, list_id from list_rows join outreaches using (list_id) join jobs on jobs.id = job_id
    where person_id = ${personId} and status in ('draft', 'running', 'paused') order by jobs.seq`.execute(db);
  return rows;
}

export function findCampaignsOfSender(
  db: Db,
  accountId: string,
  { openOnly } = { openOnly: true },
): Promise<Job[]> {
  return db
    .selectFrom('jobs')
    .selectAll()
    .where(
      sql<SqlBool>`id in (select job_id from outreaches where ${accountId} = any(sender_ids || former_sender_ids))`,
    )
    .$if(openOnly, (query) => query.where(isOpen))
    .orderBy('seq')
    .execute();
}

/** The rows of a campaign's list that it has yet to take. */
export function listUntaken(
  db: Db,
  { jobId, listId, admittedThrough }: Outreach,
  { limit, cursor = admittedThrough }: PageQuery,
  {
    connectedTo,
    strangersTo,
    q,
    takenThrough = Number.MAX_SAFE_INTEGER,
  }: {
    connectedTo?: readonly string[];
    strangersTo?: readonly string[];
    q?: string;
    /** A lead with a later `seq` counts as not yet taken. */
    takenThrough?: number;
  } = {},
): Promise<Page<ListedLead>> {
  const connections = (senderIds: readonly string[]): RawBuilder<unknown> =>
    sql`select from relationships where person_id = list_rows.person_id and account_id = any(${senderIds}) and degree = 1`;
  return listLeads(
    db,
    listId,
    { limit, cursor },
    sql<SqlBool>`
    not exists (select from campaign_leads where person_id = list_rows.person_id and campaign_id = ${jobId} and campaign_leads.seq <= ${takenThrough})
    and ${isLeadFoundBy(q, 'listRows.personId')}
    ${connectedTo ? sql`and exists (${connections(connectedTo)})` : sql``} ${strangersTo ? sql`and not exists (${connections(strangersTo)})` : sql``}`,
  );
}

/** Has a campaign pass over all that its list has now. */
export async function closeQueue(tx: Tx, jobId: string): Promise<void> {
  await sql`
    update outreaches set (admitted, admitted_through) = (
      select count(*), coalesce(max(seq), admitted_through) from list_rows where list_id = outreaches.list_id)
    where job_id = ${jobId}`.execute(tx.db);
}
