import { z } from 'zod';
import { CAMPAIGN_KINDS, isCampaign } from '../../core/jobs/job.js';
import { findJob, type Job } from '../../core/jobs/store/jobs.js';
import { type JobWithProgress, oneWithProgress } from '../../core/progress/progress.js';
import { missingIn, missingList } from '../../core/results/missing.js';
import type { Db } from '../../core/store/database.js';
import { assertVersion, versionFrom, versionSchema } from '../../core/version.js';
import { crawlDetails, crawlDetailsSchema } from '../crawl/campaign.js';
import type { Call } from '../http/route.js';
import { found } from '../http/schemas.js';
import { jobSchema, presentJob } from '../jobs/control.js';
import { outreachDetails, outreachDetailsSchema } from '../outreach/campaign.js';

export const summarySchema = jobSchema
  .omit({ kind: true, result: true })
  .extend({ type: z.enum(CAMPAIGN_KINDS), missing: missingList })
  .meta({ title: 'CampaignSummary' });

const versionedSchema = summarySchema.extend({ version: versionSchema });

export const campaignSchema = z.union([
  versionedSchema.extend(outreachDetailsSchema.shape).meta({ title: 'OutreachCampaign' }),
  versionedSchema.extend(crawlDetailsSchema.shape).meta({ title: 'CrawlCampaign' }),
]);

export function getCampaign({ store, tenant }: Call, id: string): Promise<Job> {
  const lookup = findJob(store.db, { tenantId: tenant.id, id }).then((job) =>
    job && isCampaign(job) ? job : undefined,
  );
  return found(lookup, 'campaign', '/api/campaigns');
}

export function summarize(call: Call, job: JobWithProgress): z.infer<typeof summarySchema> {
  return { ...presentJob(call, job), type: job.kind, missing: missingIn(job.result) };
}

type Details = z.infer<typeof outreachDetailsSchema> | z.infer<typeof crawlDetailsSchema>;

async function detailsOf(db: Db, job: Job): Promise<Details & { version: string }> {
  const details = await (job.kind === 'crawl' ? crawlDetails : outreachDetails)(db, job);
  const startsFrom = 'senders' in details ? details.senders : details.seeds;
  return { ...details, version: versionFrom(job.name, details.settings, details.listId, startsFrom) };
}

/** For an edit, the caller must hold the job's row lock. */
export async function assertCampaignVersion(db: Db, job: Job, given: string | undefined): Promise<void> {
  if (given !== undefined) assertVersion(given, (await detailsOf(db, job)).version);
}

export async function presentCampaign(call: Call, job: Job): Promise<z.infer<typeof campaignSchema>> {
  return {
    ...summarize(call, await oneWithProgress(call.store, job)),
    ...(await detailsOf(call.store.db, job)),
  };
}
