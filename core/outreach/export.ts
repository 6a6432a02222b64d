import type { Download } from '../files/download.js';
import {
  bySeq,
  type Columns,
  columnsNamed,
  type Format,
  pagesOf,
  tabular,
  withDistinctNames,
} from '../files/tabular.js';
import type { Job } from '../jobs/store/jobs.js';
import { cellOf } from '../lists/field-roles.js';
import { REMARK_COLUMNS } from '../people/remarks.js';
import type { Db } from '../store/database.js';
import {
  type CampaignLead,
  campaignLeadSchema,
  presentCampaignLeads,
  presentQueued,
} from './campaign-lead.js';
import { findFieldsOfLeads, getOutreach, listUntaken } from './store/campaigns.js';
import { listCampaignLeads } from './store/leads.js';

interface LeadFilter {
  status?: CampaignLead['status'];
  q?: string;
}

/** The leads that have begun, and then the queued ones. One that begins during the export comes once. */
async function* leadPages(db: Db, job: Job, { status, q }: LeadFilter): AsyncGenerator<CampaignLead[]> {
  const outreach = await getOutreach(db, job.id);
  let takenThrough: number | undefined;
  if (status !== 'queued') {
    takenThrough = 0;
    const filter = { campaignId: job.id, status, q };
    for await (const rows of pagesOf((page) => listCampaignLeads(db, filter, bySeq(page)))) {
      takenThrough = rows.at(-1)?.seq ?? takenThrough;
      yield (await presentCampaignLeads(db, job, rows)).map((lead) => campaignLeadSchema.parse(lead));
    }
    if (status) return;
  }
  for await (const rows of pagesOf((page) => listUntaken(db, outreach, bySeq(page), { q, takenThrough })))
    yield rows.map((row) => campaignLeadSchema.parse(presentQueued(job, row)));
}

export async function outreachTable(db: Db, job: Job, filter: LeadFilter, format: Format): Promise<Download> {
  const fields = await findFieldsOfLeads(db, job.id);
  return tabular(
    job.name ?? 'outreach',
    format,
    withDistinctNames([
      ...columnsNamed<CampaignLead>(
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
        'externalId',
      ),
      ...fields.map((name): Columns<CampaignLead>[number] => [name, (lead) => cellOf(lead, name)]),
    ]),
    leadPages(db, job, filter),
  );
}
