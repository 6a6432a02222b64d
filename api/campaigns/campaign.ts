import { z } from 'zod';
import { CAMPAIGN_KINDS, isCampaign } from '../../core/jobs/job.js';
import { missingIn, missingList } from '../../core/jobs/missing.js';
import { findJob, type Job } from '../../core/jobs/store/jobs.js';
import { crawlDetails, crawlDetailsSchema } from '../crawl/campaign.js';
import type { Call } from '../http/route.js';
import { found } from '../http/schemas.js';
import { jobSchema, presentJob } from '../jobs/control.js';
import { outreachDetails, outreachDetailsSchema } from '../outreach/campaign.js';

export const summarySchema = jobSchema
  .omit({ kind: true, result: true })
  .extend({ type: z.enum(CAMPAIGN_KINDS), missing: missingList })
  .meta({ title: 'CampaignSummary' });

export const campaignSchema = z.union([
  summarySchema.extend(outreachDetailsSchema.shape).meta({ title: 'OutreachCampaign' }),
  summarySchema.extend(crawlDetailsSchema.shape).meta({ title: 'CrawlCampaign' }),
]);

export function getCampaign({ store, tenant }: Call, id: string): Promise<Job> {
  const lookup = findJob(store.db, { tenantId: tenant.id, id }).then((job) =>
    job && isCampaign(job) ? job : undefined,
  );
  return found(lookup, 'campaign', '/api/campaigns');
}

export function summarize(call: Call, job: Job): z.infer<typeof summarySchema> {
  return { ...presentJob(call, job), type: job.kind, missing: missingIn(job.result) };
}

export async function presentCampaign(call: Call, job: Job): Promise<z.infer<typeof campaignSchema>> {
  return {
    ...summarize(call, job),
    ...(await (job.kind === 'crawl' ? crawlDetails : outreachDetails)(call.store.db, job)),
  };
}
