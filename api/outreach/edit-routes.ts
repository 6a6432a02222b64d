import { z } from 'zod';
import { assertEveryStepIsApproved, assertKeepsSafeguards } from '../../core/agents/limits.js';
import { crawlCorrectionSchema } from '../../core/crawl/correct.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { type Job, lockJob } from '../../core/jobs/store/jobs.js';
import { applyEdit, type Edit, type EditPlan, planEdit } from '../../core/outreach/edits/edit.js';
import { nextStepsOf, nextStepsSchema } from '../../core/outreach/edits/next-steps.js';
import { assertAsPreviewed, touchesSchema } from '../../core/outreach/edits/touches.js';
import { assumptionsSchema } from '../../core/outreach/forecast/assumptions.js';
import { correctionsSchema, preview, previewQuery, previewSchema } from '../../core/outreach/preview.js';
import { findLeadsToMove } from '../../core/outreach/senders.js';
import { placesOf } from '../../core/outreach/sequence.js';
import { readAgendas } from '../../core/progress/agendas.js';
import type { Db } from '../../core/store/database.js';
import { givenVersion, versionSchema } from '../../core/version.js';
import {
  assertCampaignVersion,
  campaignSchema,
  getCampaign,
  presentCampaign,
} from '../campaigns/campaign.js';
import { assertFieldsFit, editCrawl } from '../crawl/correct.js';
import { type Call, route } from '../http/route.js';
import { idParams } from '../http/schemas.js';
import { getList } from '../lists/routes.js';
import {
  assertCanRun,
  assertHasFiles,
  newOutreachSchema,
  requireSenders,
  storedOutreach,
  warningsOf,
  warningsSchema,
} from './campaign.js';
import { assertCanRunAgain, getOutreachCampaign } from './routes.js';

const { shape } = newOutreachSchema;

/** With no defaults, so that what is left out stays as it is. */
const editSchema = z
  .strictObject({
    version: givenVersion,
    name: shape.name,
    listId: shape.listId.describe('Only for a draft.'),
    senders: shape.senders.unwrap(),
    steps: shape.steps.describe(
      'The whole sequence. A step with an `id` is an existing step, and one without is new. If no step has an `id`, steps are matched by position.',
    ),
    withdrawAfter: shape.withdrawAfter.unwrap(),
    approval: shape.approval.unwrap(),
    exclusive: shape.exclusive.unwrap(),
    cooldownDays: shape.cooldownDays.unwrap(),
    forgetRepliesAfterDays: shape.forgetRepliesAfterDays.unwrap(),
    acceptanceFloor: shape.acceptanceFloor.unwrap(),
    maxPerCompany: shape.maxPerCompany.unwrap(),
    stopCompanyOnReply: shape.stopCompanyOnReply.unwrap(),
    maxInMailCredits: shape.maxInMailCredits.unwrap(),
    keepOpen: shape.keepOpen.unwrap(),
    trust: shape.trust.unwrap(),
    pace: shape.pace.unwrap(),
    keepApproved: z
      .boolean()
      .describe('Sends already approved texts as they were approved, even if this edit changes them.'),
    maxApproved: z
      .int()
      .min(0)
      .describe(
        "The preview's `touches.approved`. The edit returns 409 if it would now change more approved texts.",
      ),
  })
  .partial();

async function editOf(
  call: Call,
  {
    version: _version,
    maxApproved: _maxApproved,
    name,
    listId,
    senders,
    keepApproved,
    ...settings
  }: z.infer<typeof editSchema>,
): Promise<Edit> {
  return {
    name,
    list: listId ? await getList(call, listId) : undefined,
    senders: senders && (await requireSenders(call, senders)),
    settings,
    keepApproved,
  };
}

async function checkEdit(
  call: Call,
  db: Db,
  job: Job,
  edit: Edit,
  { mayBeUnfinished = false } = {},
): Promise<EditPlan> {
  assertCanRunAgain(job);
  const plan = await planEdit(db, job, edit);
  if (mayBeUnfinished) await assertHasFiles(db, plan);
  else await assertCanRun(call, db, plan, await storedOutreach(db, job));
  return plan;
}

export const editRoutes = [
  route({
    method: 'PATCH',
    path: '/campaigns/:id',
    name: 'editCampaign',
    needs: 'write_with_approval',
    summary:
      "Change a crawl's rules and limits, or an outreach campaign's steps, senders and settings, also while it runs or after it has completed",
    description:
      'Each lead continues from its current step. It never repeats a step, and skips steps that are removed or added before its position. An approved text that the edit changes needs approval again. A crawl applies its new rules to everyone without reading their profiles again, and updates its list.',
    params: idParams,
    body: editSchema.extend(crawlCorrectionSchema.shape),
    data: z.object({
      campaign: campaignSchema,
      version: versionSchema,
      touches: touchesSchema.optional().describe('For outreach.'),
      warnings: warningsSchema,
    }),
    async handle(call) {
      const stored = await getCampaign(call, call.params.id);
      const { id } = stored;
      assertFieldsFit(stored, call.body);
      if (stored.kind === 'crawl') {
        const campaign = await presentCampaign(call, await editCrawl(call, id, call.body));
        return { campaign, version: campaign.version };
      }
      const edit = await editOf(call, call.body);
      const { job, touches } = await call.store.transact(async (tx) => {
        // A lead's job is locked before its campaign, as the worker does.
        for (const jobId of edit.senders ? await findLeadsToMove(tx, id, edit.senders) : [])
          await lockJob(tx, jobId);
        const job = await lockJob(tx, id);
        await assertCampaignVersion(tx.db, job, call.body.version);
        if (call.keyScope !== 'write') assertEveryStepIsApproved(job);
        const plan = await checkEdit(call, tx.db, job, edit, { mayBeUnfinished: job.status === 'draft' });
        if (call.keyScope !== 'write') assertKeepsSafeguards(plan.settings, inputOf(job, 'outreach'));
        assertAsPreviewed(plan.touches, call.body.maxApproved);
        await applyEdit(tx, job, plan);
        return { job, touches: plan.touches };
      });
      const campaign = await presentCampaign(call, job);
      return { campaign, version: campaign.version, touches, warnings: await warningsOf(call.store.db, job) };
    },
  }),
  route({
    method: 'POST',
    path: '/campaigns/:id/preview',
    name: 'previewEdit',
    needs: 'read_stored',
    summary:
      'Show how many leads a change would affect, and the texts that they would get. Nothing is stored.',
    description:
      'It takes the same body as `PATCH /campaigns/{id}`. With an empty body, it shows the campaign as it is.',
    params: idParams,
    query: previewQuery,
    body: editSchema.extend({ assume: assumptionsSchema.prefault({}), corrections: correctionsSchema }),
    data: previewSchema.extend({ touches: touchesSchema, nextSteps: nextStepsSchema }),
    async handle(call) {
      const [job, { assume, corrections, ...change }] = [
        await getOutreachCampaign(call, call.params.id),
        call.body,
      ];
      await assertCampaignVersion(call.store.db, job, change.version);
      const plan = await checkEdit(call, call.store.db, job, await editOf(call, change));
      const senderIds = plan.senders.map(({ id }) => id);
      const agendas = await readAgendas(call.store.db, senderIds, call.store.clock.now(), {
        exceptJobId: job.id,
      });
      return {
        ...(await preview(
          call.store,
          { ...plan, id: job.id, corrections },
          { assumptions: assume, agendas },
          call.query,
        )),
        touches: plan.touches,
        nextSteps: nextStepsOf(
          placesOf(inputOf(job, 'outreach').steps),
          placesOf(plan.settings.steps),
          plan.moves,
          call.store.clock.now(),
        ),
      };
    },
  }),
];
