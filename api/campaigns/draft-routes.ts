import { z } from 'zod';
import { futureTimeFor } from '../../core/accounts/local-time.js';
import { getAccount } from '../../core/accounts/store/accounts.js';
import { assertAgentMayStart, withSafeguards } from '../../core/agents/limits.js';
import { createCrawl, replanCrawl } from '../../core/crawl/create.js';
import { checkCrawl, newCrawlSchema } from '../../core/crawl/request.js';
import { findSeeds } from '../../core/crawl/store/crawls.js';
import { deleteDraft } from '../../core/deletions/draft.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { startDraft } from '../../core/jobs/start.js';
import { type Job, lockJob, updateJob } from '../../core/jobs/store/jobs.js';
import { LATER_FORMS, laterSchema } from '../../core/later.js';
import { createOutreach, deleteListOfDraft } from '../../core/outreach/create.js';
import { numbered } from '../../core/outreach/sequence.js';
import { getListOf, getOutreach, getSupply } from '../../core/outreach/store/campaigns.js';
import { assertHoursMeet } from '../../core/pacing/hours-meet.js';
import type { Tx } from '../../core/store/store.js';
import { givenVersion } from '../../core/version.js';
import { deletionRoutes } from '../deletions/deletion-routes.js';
import { type Call, route } from '../http/route.js';
import { idParams, nameSchema } from '../http/schemas.js';
import { assertCanRun, storedOutreach } from '../outreach/campaign.js';
import { assertCampaignVersion, campaignSchema, getCampaign, presentCampaign } from './campaign.js';

const COPY = ' (copy)';

async function lockDraft(tx: Tx, id: string, fix: string): Promise<Job> {
  const job = await lockJob(tx, id);
  if (job.status === 'draft') return job;
  throw new AndanteError('conflict', `The campaign is no draft: its status is ${job.status}.`, fix);
}

/** Its list and its senders' hours may have changed since it was saved. */
export async function checkDraft(call: Call, tx: Tx, draft: Job): Promise<void> {
  if (call.keyScope !== 'write') await assertAgentMayStart(tx.db, draft);
  if (draft.kind === 'crawl')
    return assertHoursMeet(
      await getAccount(tx.db, draft.accountId ?? ''),
      inputOf(draft, 'crawl').pace,
      tx.now.getTime(),
    );
  const outreach = await storedOutreach(tx.db, draft);
  if (outreach.list.deletedAt)
    throw new AndanteError('conflict', 'Its list has been deleted.', 'Choose another list.');
  await assertCanRun(call, tx.db, outreach);
  const { size, isGrowing } = await getSupply(tx.db, await getOutreach(tx.db, draft.id));
  if (size === 0 && !isGrowing && !outreach.settings.keepOpen)
    throw new AndanteError(
      'conflict',
      'Its list has no leads, so it would end at once.',
      'Add leads, or choose another list.',
    );
  updateJob(tx, draft, { total: size });
}

async function copy(
  call: Call,
  tx: Tx,
  original: Job,
  { id, name }: { id: string; name: string },
): Promise<void> {
  if (original.kind === 'crawl') {
    const crawl = {
      id,
      name,
      seeds: await findSeeds(tx.db, original.id),
      settings: inputOf(original, 'crawl'),
    };
    return createCrawl(tx, await getAccount(tx.db, original.accountId ?? ''), { ...crawl, isDraft: true });
  }
  const outreach = await storedOutreach(tx.db, original);
  const own = { ...outreach.settings, steps: numbered(outreach.settings.steps), removedSteps: [] };
  const settings = call.keyScope === 'write' ? own : withSafeguards(own);
  return createOutreach(tx, id, { ...outreach, name, settings }, { isDraft: true });
}

const oneCampaign = { params: idParams, data: z.object({ campaign: campaignSchema }) };

export const draftRoutes = [
  route({
    ...oneCampaign,
    method: 'POST',
    path: '/campaigns/:id/start',
    name: 'startCampaign',
    needs: 'write_with_approval',
    summary: 'Start a draft, now or at a time',
    headers: ['Idempotency-Key'],
    body: z.strictObject({ at: laterSchema.optional().describe(`When it starts. ${LATER_FORMS}`) }),
    async handle(call) {
      const { id } = await getCampaign(call, call.params.id);
      await call.once(async (tx) => {
        const draft = await lockDraft(
          tx,
          id,
          'Resume it if it is paused, or duplicate it and start the copy.',
        );
        await checkDraft(call, tx, draft);
        const { at } = call.body;
        await startDraft(tx, draft, at ? await futureTimeFor(tx, draft, 'at', at) : undefined);
      });
      return { campaign: await presentCampaign(call, await getCampaign(call, id)) };
    },
  }),
  route({
    ...oneCampaign,
    method: 'POST',
    path: '/campaigns/:id/duplicate',
    name: 'duplicateCampaign',
    needs: 'write_with_approval',
    summary: 'Make a draft with the settings of a campaign, and none of its results',
    headers: ['Idempotency-Key'],
    body: z.strictObject({ name: nameSchema.optional() }),
    status: 201,
    async handle(call) {
      const original = await getCampaign(call, call.params.id);
      const name = call.body.name ?? (original.name ?? '').slice(0, 200 - COPY.length).toWellFormed() + COPY;
      const { id } = await call.once((tx, id) => copy(call, tx, original, { id, name }));
      return { campaign: await presentCampaign(call, await getCampaign(call, id)) };
    },
  }),
  route({
    ...oneCampaign,
    method: 'PUT',
    path: '/campaigns/:id',
    name: 'replaceCrawlDraft',
    summary: "Replace the name, seeds and settings of a crawl's draft",
    description: 'The body is that of a new crawl, so what is left out goes back to its default.',
    body: newCrawlSchema.omit({ listId: true }).extend({ version: givenVersion }),
    async handle(call) {
      const { id, kind, accountId } = await getCampaign(call, call.params.id);
      if (kind !== 'crawl')
        throw new AndanteError(
          'conflict',
          'This campaign is no crawl.',
          forPrograms('Change it with PATCH /api/campaigns/{id}.'),
        );
      const account = await getAccount(call.store.db, accountId ?? '');
      const { version, ...crawl } = call.body;
      const plan = checkCrawl(account, crawl, call.store.clock.now());
      await call.store.transact(async (tx) => {
        const draft = await lockDraft(
          tx,
          id,
          'Change its rules and limits with PATCH /api/campaigns/{id}, or duplicate it and change the copy.',
        );
        await assertCampaignVersion(tx.db, draft, version);
        await replanCrawl(tx, draft, plan);
      });
      return { campaign: await presentCampaign(call, await getCampaign(call, id)) };
    },
  }),
  ...deletionRoutes({
    path: '/campaigns/:id',
    name: 'deleteDraft',
    summary: 'Delete a draft',
    params: idParams,
    data: z.object({ id: z.string() }),
    async prepare(call) {
      const { id } = await getCampaign(call, call.params.id);
      return async (tx) => {
        const draft = await lockDraft(tx, id, 'Cancel it. Its results then stay.');
        const list = draft.kind === 'outreach' && (await getListOf(tx.db, await getOutreach(tx.db, id)));
        await deleteDraft(tx, draft);
        if (list) await deleteListOfDraft(tx, draft, list);
      };
    },
    reply: ({ params }) => params,
  }),
];
