import { type SqlBool, sql } from 'kysely';
import { isOpen } from '../../jobs/store/jobs.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import { isJobInReach, type Reach } from '../../tenants/store/reach.js';
import type { Lead } from './leads.js';

/** The leads that stand at an open question, in the order in which they began. */
export function listAskedLeads(
  db: Db,
  { tenantId, accountIds, campaignId }: Reach & { campaignId?: string },
  page: PageQuery,
): Promise<Page<Lead>> {
  const leads = db
    .selectFrom('campaignLeads')
    .selectAll()
    .where(sql<SqlBool>`ended_at is null and questions <> '{}' and not (questions->step_id ? 'outcome')`)
    .where(sql<SqlBool>`campaign_id in (
      select id from jobs where tenant_id = ${tenantId} and kind = 'outreach' and ${isOpen} and ${isJobInReach(accountIds)})`);
  return readPage(campaignId ? leads.where('campaignId', '=', campaignId) : leads, page);
}
