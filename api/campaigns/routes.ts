import { z } from 'zod';
import { createCrawl } from '../../core/crawl/create.js';
import { CAMPAIGN_KINDS, JOB_STATUSES } from '../../core/jobs/job.js';
import { progressSchema } from '../../core/jobs/progress-schema.js';
import { progressOf } from '../../core/jobs/status.js';
import { listJobs } from '../../core/jobs/store/jobs.js';
import { createOutreach } from '../../core/outreach/create.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import type { Tx } from '../../core/store/store.js';
import { assertKeepsSafeguards } from '../../core/tenants/agent-limits.js';
import { checkCrawl, newCrawlSchema } from '../crawl/campaign.js';
import { type Call, route } from '../http/route.js';
import { idParams } from '../http/schemas.js';
import { COMMANDS, type Command, controlJob } from '../jobs/control.js';
import { checkOutreach, newOutreachSchema } from '../outreach/campaign.js';
import { campaignSchema, getCampaign, presentCampaign, summarize, summarySchema } from './campaign.js';

const draft = z.boolean().default(false).describe('A draft does nothing until it is started.');
const newCampaignSchema = z.discriminatedUnion('type', [
  newCrawlSchema.extend({ draft }),
  newOutreachSchema.extend({ draft }),
]);

async function prepare(
  call: Call,
  { draft: isDraft, ...body }: z.infer<typeof newCampaignSchema>,
): Promise<(tx: Tx, id: string) => Promise<void>> {
  if (body.type === 'crawl') {
    const account = await call.account();
    const plan = checkCrawl(account, body, call.store.clock.now());
    return (tx, id) => createCrawl(tx, account, { ...plan, id, isDraft });
  }
  const outreach = await checkOutreach(call, body);
  if (call.keyScope !== 'write') assertKeepsSafeguards(outreach.settings);
  return (tx, id) => createOutreach(tx, id, outreach, { isDraft });
}

export const campaignRoutes = [
  route({
    method: 'POST',
    path: '/campaigns',
    name: 'createCampaign',
    needs: 'write_with_approval',
    summary: 'Start a campaign, or save it as a draft',
    headers: ['X-User-Id', 'Idempotency-Key'],
    body: newCampaignSchema,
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
        { ...call.reach, kinds: CAMPAIGN_KINDS, status: call.query.status },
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
