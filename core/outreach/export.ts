import type { Download } from '../files/download.js';
import { bySeq, columnsNamed, type Format, pagesOf, tabular } from '../files/tabular.js';
import type { Job } from '../jobs/store/jobs.js';
import { REMARK_COLUMNS } from '../people/remarks.js';
import type { Db } from '../store/database.js';
import { campaignLeadSchema, presentCampaignLeads } from './campaign-lead.js';
import { listCampaignLeads } from './store/leads.js';

export function outreachTable(db: Db, job: Job, format: Format): Download {
  const pages = pagesOf(async (page) => {
    const { rows, nextCursor } = await listCampaignLeads(db, { campaignId: job.id }, bySeq(page));
    return {
      nextCursor,
      rows: (await presentCampaignLeads(db, job, rows)).map((lead) => campaignLeadSchema.parse(lead)),
    };
  });
  return tabular(
    job.name ?? 'outreach',
    format,
    columnsNamed(
      'profileUrl',
      'firstName',
      'lastName',
      'company',
      'title',
      'status',
      'reason',
      'sender',
      'invitedAt',
      'acceptedAt',
      'repliedAt',
      'endedAt',
      ...REMARK_COLUMNS,
    ),
    pages,
  );
}
