import { z } from 'zod';
import { assertFeedsNoCampaign, assertKeepsSafeguards } from '../../core/agents/limits.js';
import { createCrawl } from '../../core/crawl/create.js';
import { checkCrawl, newCrawlSchema } from '../../core/crawl/request.js';
import { campaignKeySchema, claimCampaignKey } from '../../core/definitions/key.js';
import { CAMPAIGN_KINDS, JOB_STATUSES } from '../../core/jobs/job.js';
import { progressSchema } from '../../core/jobs/progress-schema.js';
import { listJobs } from '../../core/jobs/store/jobs.js';
import { createListForDraft, createOutreach } from '../../core/outreach/create.js';
import { oneWithProgress, withProgress } from '../../core/progress/progress.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import type { Tx } from '../../core/store/store.js';
import { type Call, route } from '../http/route.js';
import { idParams } from '../http/schemas.js';
import { controlJob, describeCommand, pauseBody } from '../jobs/control.js';
import { getList } from '../lists/routes.js';
import {
  assertCanRun,
  assertHasFiles,
  listOf,
  newOutreachSchema,
  readOutreach,
  warningsOf,
  warningsSchema,
} from '../outreach/campaign.js';
import { assertMayChangeList } from '../tenants/account-limit.js';
import { campaignSchema, getCampaign, presentCampaign, summarize, summarySchema } from './campaign.js';

const draft = z
  .boolean()
  .default(false)
  .describe('A draft does nothing until it is started. Its sequence may be unfinished until then.');
const key = campaignKeySchema.optional();
const newCampaignSchema = z.discriminatedUnion('type', [
  newCrawlSchema.extend({ draft, key }),
  newOutreachSchema.extend({ draft, key }),
]);

export async function prepareCampaign(
  call: Call,
  { draft: isDraft, key: _key, ...body }: z.infer<typeof newCampaignSchema>,
): Promise<(tx: Tx, id: string) => Promise<void>> {
  if (body.type === 'crawl') {
    const account = await call.account();
    const plan = checkCrawl(account, body, call.store.clock.now());
    const list = plan.listId ? await getList(call, plan.listId) : undefined;
    if (list) await assertMayChangeList(call, list.id);
    const needsApproval = call.keyScope !== 'write';
    return async (tx, id) => {
      if (list && needsApproval) await assertFeedsNoCampaign(tx.db, { id: list.id });
      await createCrawl(tx, account, { ...plan, id, isDraft, needsApproval });
    };
  }
  const { listId, ...given } = body;
  const list = await listOf(call, body, { isDraft });
  const outreach = await readOutreach(call, given);
  if (!isDraft) await assertCanRun(call, call.store.db, { ...outreach, list });
  else await assertHasFiles(call.store.db, outreach);
  if (call.keyScope !== 'write') assertKeepsSafeguards(outreach.settings);
  return async (tx, id) =>
    createOutreach(
      tx,
      id,
      {
        ...outreach,
        list: listId ? list : await createListForDraft(tx, list),
      },
      { isDraft },
    );
}

const CONTROL = {
  method: 'POST',
  needs: 'write_with_approval',
  params: idParams,
  data: z.object({ progress: progressSchema }),
} as const;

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
    data: z.object({ campaign: campaignSchema, warnings: warningsSchema }),
    async handle(call) {
      const create = await prepareCampaign(call, call.body);
      const { id } = await call.once(async (tx, id) => {
        await create(tx, id);
        if (call.body.key) await claimCampaignKey(tx, call.tenant.id, call.body.key, id);
      });
      const job = await getCampaign(call, id);
      return { campaign: await presentCampaign(call, job), warnings: await warningsOf(call.store.db, job) };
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
      const jobs = await withProgress(call.store, page.rows);
      return { campaigns: jobs.map((job) => summarize(call, job)), nextCursor: page.nextCursor };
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
    description:
      "The workflow's `progress` query gives the same, as of the last time that the workflow woke.",
    params: idParams,
    data: z.object({ progress: progressSchema }),
    async handle(call) {
      const { progress } = await oneWithProgress(call.store, await getCampaign(call, call.params.id));
      return { progress };
    },
  }),
  route({
    ...CONTROL,
    ...describeCommand('pause', 'Campaign'),
    path: '/campaigns/:id/pause',
    body: pauseBody,
    async handle(call) {
      const { id } = await getCampaign(call, call.params.id);
      return { progress: (await controlJob(call, id, 'pause', call.body)).progress };
    },
  }),
  ...(['resume', 'cancel'] as const).map((command) =>
    route({
      ...CONTROL,
      ...describeCommand(command, 'Campaign'),
      path: `/campaigns/:id/${command}`,
      async handle(call) {
        const { id } = await getCampaign(call, call.params.id);
        return { progress: (await controlJob(call, id, command)).progress };
      },
    }),
  ),
];
