import { z } from 'zod';
import { AndanteError } from '../../errors.js';
import { cancelJob } from '../../jobs/ending.js';
import { inputOf } from '../../jobs/inputs.js';
import { hasEnded } from '../../jobs/job.js';
import type { Job } from '../../jobs/store/jobs.js';
import { getFieldsOfCampaign } from '../../lists/store/lists.js';
import type { Tx } from '../../store/store.js';
import { versionFrom } from '../../version.js';
import { rowChangeSchema } from '../edits/row-changes.js';
import { endLead, noteOnTimeline } from '../lead-ending.js';
import type { OutreachSettings } from '../outreach.js';
import { placesOf } from '../sequence.js';
import { getOutreach, updateOutreach } from '../store/campaigns.js';
import { type Lead, saveLead } from '../store/leads.js';
import { withAnswer } from './answered-fields.js';
import { closeQuestion } from './question.js';

export const answerSchema = z
  .strictObject({
    stepId: z
      .string()
      .max(60)
      .optional()
      .describe("The question's `stepId`. It keeps the answer from being applied to another step."),
    fields: rowChangeSchema.shape.fields.describe('Values for later branches and texts, by name.'),
    stop: z.boolean().optional().describe('Ends the lead.'),
    reason: z.string().trim().max(2000).optional().describe('With `stop`: why.'),
  })
  .refine(({ stop, reason }) => stop || !reason, {
    error: '`reason` is allowed only with `stop: true`',
    path: ['reason'],
  });
export type Answer = z.infer<typeof answerSchema>;

export const receiptSchema = z.object({
  outcome: z
    .enum(['accepted', 'repeated', 'already_answered', 'late', 'not_asked'])
    .describe('Only an `accepted` answer changes anything.'),
  message: z.string(),
});
export type Receipt = z.infer<typeof receiptSchema>;

const ignored = (outcome: Receipt['outcome'], why: string): Receipt => ({
  outcome,
  message: `${why} Nothing was changed.`,
});

const NOT_ASKED = ignored(
  'not_asked',
  'The lead has not been asked this yet. Answer after `lead_asked`, or once it is listed among the questions.',
);

const digestOf = ({ fields = {}, stop = false }: Answer): string => versionFrom(fields, stop);

function assertIsAskStep({ steps, removedSteps }: OutreachSettings, stepId: string): void {
  const step = placesOf(steps).get(stepId)?.step ?? removedSteps.find(({ id }) => id === stepId);
  if (step?.type !== 'ask')
    throw new AndanteError(
      'invalid_request',
      `The campaign has no ask step with the id "${stepId}".`,
      "Send the question's `stepId`.",
    ).at('stepId');
}

/** An answer that names no step is for the latest question, unless it is a copy of the answer to an earlier one. */
function stepMeantBy(answer: Answer, { questions }: Lead): string | undefined {
  if (answer.stepId !== undefined) return answer.stepId;
  const asked = Object.entries(questions).sort(([, one], [, other]) =>
    one.askedAt.localeCompare(other.askedAt),
  );
  const copied = asked.find(([, { answerDigest }]) => answerDigest === digestOf(answer));
  return (copied ?? asked.at(-1))?.[0];
}

function whyIgnored(
  campaign: Job,
  lead: Lead,
  stepId: string | undefined,
  answer: Answer,
): Receipt | undefined {
  const question = stepId === undefined ? undefined : lead.questions[stepId];
  if (question?.answerDigest === digestOf(answer))
    return ignored(
      'repeated',
      `Step ${stepId} already has this answer.${answer.stepId ? '' : ' To give it to another step, send that `stepId`.'}`,
    );
  if (question?.outcome === 'answered')
    return ignored('already_answered', 'The question already has a different answer.');
  if (question?.outcome === 'timed_out') return ignored('late', 'The question has timed out.');
  if (question?.outcome === 'skipped')
    return ignored('late', 'The owner let the lead continue without an answer.');
  if (lead.endedAt) return ignored('late', `The lead has ended: its status is ${lead.status}.`);
  if (hasEnded(campaign)) return ignored('late', 'The campaign has ended.');
  if (!question) return NOT_ASKED;
  const isInSequence = placesOf(inputOf(campaign, 'outreach').steps).has(stepId ?? '');
  return isInSequence ? undefined : ignored('late', 'The step has been removed from the sequence.');
}

/** The first answer to an open question stands. The caller must hold the locks of the lead's job and of its campaign. */
export async function answerQuestion(
  tx: Tx,
  { campaign, job, lead }: { campaign: Job; job?: Job; lead?: Lead },
  answer: Answer,
): Promise<Receipt> {
  if (answer.stepId !== undefined) assertIsAskStep(inputOf(campaign, 'outreach'), answer.stepId);
  if (!lead) return NOT_ASKED;
  const stepId = stepMeantBy(answer, lead);
  const refusal = whyIgnored(campaign, lead, stepId, answer);
  if (refusal || !job || stepId === undefined) return refusal ?? NOT_ASKED;

  lead.facts = withAnswer(await getFieldsOfCampaign(tx.db, campaign.id), lead.facts, answer.fields);
  closeQuestion(lead, stepId, { outcome: 'answered', answerDigest: digestOf(answer) });
  noteOnTimeline(tx, lead, { what: 'ask: answered', stepId });
  await updateOutreach(tx, await getOutreach(tx.db, campaign.id), { timeoutsSinceAnswer: 0 });
  if (answer.stop) {
    const message = answer.reason || undefined;
    await endLead(tx, campaign, lead, { status: 'stopped', reason: 'stopped_by_answer', message });
    await cancelJob(tx, job);
    return { outcome: 'accepted', message: 'The lead is stopped.' };
  }
  await saveLead(tx, lead);
  tx.announce({ type: 'lead', jobId: job.id });
  const isPaused = job.status === 'paused' || campaign.status === 'paused';
  return {
    outcome: 'accepted',
    message: `The answer is stored, and the lead continues${isPaused ? ' when the pause ends' : ''}.`,
  };
}
