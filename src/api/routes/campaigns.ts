import { z } from 'zod';
import { CAMPAIGN_KINDS, JOB_STATUSES } from '../../domain/job.js';
import { findJob, isCampaign, type Job, listJobs, progressOf } from '../../store/jobs.js';
import { createOutreach } from '../../store/outreaches.js';
import type { Tx } from '../../store/store.js';
import { crawlDetails, crawlDetailsSchema, newCrawlSchema, prepareCrawl } from '../crawl-campaign.js';
import { type Call, route } from '../http/route.js';
import { found, idParams, nextCursor, pageQuery } from '../http/schemas.js';
import { COMMANDS, type Command, controlJob, jobSchema, presentJob, progressSchema } from '../job-control.js';
import {
  checkOutreach,
  newOutreachSchema,
  outreachDetails,
  outreachDetailsSchema,
} from '../outreach-campaign.js';

const summarySchema = jobSchema.omit({ kind: true, result: true }).extend({ type: z.enum(CAMPAIGN_KINDS) });
export const campaignSchema = z.union([
  summarySchema.extend(outreachDetailsSchema.shape),
  summarySchema.extend(crawlDetailsSchema.shape),
]);

export function getCampaign({ store, tenant }: Call, id: string): Promise<Job> {
  const lookup = findJob(store.db, { tenantId: tenant.id, id }).then((job) =>
    job && isCampaign(job) ? job : undefined,
  );
  return found(lookup, 'campaign', '/api/campaigns');
}

function summarize(call: Call, job: Job): z.infer<typeof summarySchema> {
  return { ...presentJob(call, job), type: job.kind };
}

export async function presentCampaign(call: Call, job: Job): Promise<z.infer<typeof campaignSchema>> {
  return {
    ...summarize(call, job),
    ...(await (job.kind === 'crawl' ? crawlDetails : outreachDetails)(call.store.db, job)),
  };
}

async function prepare(
  call: Call,
  body: z.infer<typeof newCrawlSchema | typeof newOutreachSchema>,
): Promise<(tx: Tx, id: string) => Promise<void>> {
  if (body.type === 'crawl') return prepareCrawl(await call.account(), body, call.store.clock.now());
  const outreach = await checkOutreach(call, body);
  return (tx, id) => createOutreach(tx, id, outreach);
}

export const campaignRoutes = [
  route({
    method: 'POST',
    path: '/campaigns',
    name: 'createCampaign',
    needs: 'write_with_approval',
    summary: 'Start a campaign',
    headers: ['X-User-Id', 'Idempotency-Key'],
    body: z.discriminatedUnion('type', [newCrawlSchema, newOutreachSchema]),
    status: 201,
    data: z.object({ campaign: campaignSchema }),
    async handle(call) {
      const { id } = await call.once(await prepare(call, call.body));
      return { campaign: await presentCampaign(call, await getCampaign(call, id)) };
    },
  }),
  route({
    method: 'GET',
    path: '/campaigns',
    name: 'listCampaigns',
    summary: 'List campaigns, newest first',
    query: pageQuery.extend({ status: z.enum(JOB_STATUSES).optional() }),
    data: z.object({ campaigns: z.array(summarySchema), nextCursor }),
    async handle(call) {
      const page = await listJobs(
        call.store.db,
        { tenantId: call.tenant.id, kinds: CAMPAIGN_KINDS, status: call.query.status },
        call.query,
      );
      return { campaigns: page.rows.map((job) => summarize(call, job)), nextCursor: page.nextCursor };
    },
  }),
  route({
    method: 'GET',
    path: '/campaigns/:id',
    name: 'getCampaign',
    summary: 'Show a campaign with its settings and counts',
    params: idParams,
    data: z.object({ campaign: campaignSchema }),
    handle: async (call) => ({
      campaign: await presentCampaign(call, await getCampaign(call, call.params.id)),
    }),
  }),
  route({
    method: 'GET',
    path: '/campaigns/:id/progress',
    name: 'getCampaignProgress',
    summary: 'Show how far a campaign is, and why it waits',
    description: "The same answer as the workflow's `progress` query.",
    params: idParams,
    data: z.object({ progress: progressSchema }),
    handle: async (call) => ({ progress: progressOf(await getCampaign(call, call.params.id)) }),
  }),
  ...(Object.keys(COMMANDS) as Command[]).map((command) =>
    route({
      method: 'POST',
      path: `/campaigns/:id/${command}`,
      name: `${command}Campaign`,
      needs: 'write_with_approval',
      summary: `Ask a campaign to ${command}`,
      description: COMMANDS[command],
      params: idParams,
      data: z.object({ progress: progressSchema }),
      async handle(call) {
        const { id } = await getCampaign(call, call.params.id);
        return { progress: progressOf(await controlJob(call, id, command)) };
      },
    }),
  ),
];
