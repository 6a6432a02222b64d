import { type SqlBool, sql } from 'kysely';
import { isOpen, type Job } from '../../jobs/store/jobs.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';

export interface JobFilter {
  tenantId?: string;
  ids?: readonly string[];
}

/** Lists the open jobs that no timer will wake before `until`. */
export function listJobsWaitingPast(
  db: Db,
  until: Date,
  { tenantId, ids }: JobFilter,
  page: PageQuery,
): Promise<Page<Job>> {
  const query = db
    .selectFrom('jobs')
    .selectAll()
    .where(isOpen)
    .where(
      sql<SqlBool>`waiting is not null and coalesce((waiting->>'until')::timestamptz, 'infinity') > ${until}`,
    )
    .where(tenantId ? sql<SqlBool>`tenant_id = ${tenantId}` : sql<SqlBool>`true`)
    .where(ids ? sql<SqlBool>`id = any(${ids})` : sql<SqlBool>`true`);
  return readPage(query, page);
}
