import { sql } from 'kysely';
import type { Job } from '../../jobs/store/jobs.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';

export type DossierFilter = Reach & { ids?: readonly string[] };

/** Each company's latest completed dossier, the newest first. With `ids`, only those dossiers are considered. */
export function listLatestDossiers(
  db: Db,
  { tenantId, accountIds, ids }: DossierFilter,
  page: PageQuery,
): Promise<Page<Job>> {
  const isLatest = sql<boolean>`jobs.id in (
    select distinct on (company_id) job_id from dossiers join jobs on jobs.id = job_id
    where dossiers.tenant_id = ${tenantId} and status = 'completed' and ${isOfAccounts('accountId', accountIds)}
      and ${ids ? sql`job_id = any(${ids})` : sql`true`}
    order by company_id, status_changed_at desc, seq desc)`;
  return readPage(db.selectFrom('jobs').selectAll().where(isLatest), page, { order: 'desc' });
}

/** The first of `ids` that is no dossier of these accounts. */
export async function findUnknownDossier(
  db: Db,
  { tenantId, accountIds }: Reach,
  ids: readonly string[],
): Promise<string | undefined> {
  const { rows } = await sql<{ id: string }>`
    select given as id from unnest(${ids}::uuid[]) given
    where not exists (
      select from jobs
      where id = given and kind = 'dossier' and tenant_id = ${tenantId} and ${isOfAccounts('accountId', accountIds)})
    limit 1`.execute(db);
  return rows[0]?.id;
}
