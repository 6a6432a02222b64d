import { type RawBuilder, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { isJobInReach, isOfAccounts, type Reach } from '../../tenants/store/reach.js';
import type { NamedThing } from '../deletion.js';

/** What a tenant has at one moment of a transaction. */
export interface Census {
  things: (NamedThing & { isChanged: boolean })[];
  openActionIds: string[];
  openLeadIds: string[];
  /** By table, with the rows that foreign keys took along. Only the difference between two readings has a meaning. */
  deletedRows: Record<string, number>;
}

/** Postgres notes in each row the transaction that last wrote it. */
const isWrittenNow = (table: string): RawBuilder<boolean> =>
  sql`${sql.table(table)}.xmin = pg_current_xact_id()::xid`;

export async function takeCensus(db: Db, { tenantId, accountIds }: Reach): Promise<Census> {
  const { rows: things } = await sql<Census['things'][number]>`
    select case kind when 'dossier' then kind else 'campaign' end as kind, id, name, seq,
      ${isWrittenNow('jobs')} or exists (select from outreaches where job_id = jobs.id and ${isWrittenNow('outreaches')}) as is_changed
    from jobs
    where tenant_id = ${tenantId} and kind in ('crawl', 'outreach', 'dossier') and ${isJobInReach(accountIds)}
    union all
    select 'list', id, name, seq, ${isWrittenNow('lists')} from lists where tenant_id = ${tenantId} and deleted_at is null
    union all
    select 'schedule', id, name, seq, ${isWrittenNow('schedules')} from schedules
    where tenant_id = ${tenantId} and ${isOfAccounts('account_id', accountIds)}
    order by kind, seq`.execute(db);
  const { rows } = await sql<Omit<Census, 'things'>>`
    select
      array(select id from actions where account_id in (select id from accounts where tenant_id = ${tenantId}) and ended_at is null)
        as open_action_ids,
      array(select id from campaign_leads where campaign_id = any(${things.map(({ id }) => id)}) and ended_at is null) as open_lead_ids,
      (select json_object_agg(relname, n_tup_del) from pg_stat_xact_user_tables where schemaname = current_schema()) as deleted_rows
  `.execute(db);
  return { things, ...(rows[0] as Omit<Census, 'things'>) };
}

/** Of the actions and leads that were open at the census, those that this transaction has put an end to. */
export async function countEnded(
  db: Db,
  { openActionIds, openLeadIds }: Census,
): Promise<{ unsentActions: number; stoppedLeads: number }> {
  const { rows } = await sql<{ survivors: number; stoppedLeads: number }>`
    select
      (select count(*) from actions where id = any(${openActionIds}) and (ended_at is null or not ${isWrittenNow('actions')})) as survivors,
      (select count(*) from campaign_leads where id = any(${openLeadIds}) and ended_at is not null and ${isWrittenNow('campaign_leads')}) as stopped_leads
  `.execute(db);
  const [{ survivors, stoppedLeads } = { survivors: 0, stoppedLeads: 0 }] = rows;
  return { unsentActions: openActionIds.length - survivors, stoppedLeads };
}
