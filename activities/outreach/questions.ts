import type { StepResult } from '../../core/jobs/answer.js';
import { DONE, done, STALE } from '../../core/jobs/answer.js';
import { endLead, noteOnTimeline } from '../../core/outreach/lead-ending.js';
import type { QuestionState } from '../../core/outreach/lead-state.js';
import { LEAD_REASONS } from '../../core/outreach/outreach.js';
import { presentQuestions } from '../../core/outreach/questions/open-questions.js';
import {
  type AskedQuestion,
  type AskStep,
  closeQuestion,
  isHeldForAnswer,
  timesOutAt,
} from '../../core/outreach/questions/question.js';
import { getOutreach, updateOutreach } from '../../core/outreach/store/campaigns.js';
import { saveLead } from '../../core/outreach/store/leads.js';
import { recordEvent } from '../../core/webhooks/record-event.js';
import type { Locked } from '../jobs/lock.js';
import { type At, lockAt } from './lead.js';
import type { LeadContext } from './lead-guard.js';
import { placeOf } from './lead-state.js';

/** The question and its event are stored in one transaction, so the event is emitted once. */
async function putQuestion({ tx, job, lead }: LeadContext, step: AskStep): Promise<AskedQuestion> {
  const question = { askedAt: tx.now.toISOString() };
  lead.questions = { ...lead.questions, [step.id]: question };
  noteOnTimeline(tx, lead, { what: 'ask: asked', stepId: step.id });
  await saveLead(tx, lead);
  for (const { isHeld: _isHeld, ...shown } of await presentQuestions(tx.db, [lead]))
    await recordEvent(tx, job, 'lead_asked', shown);
  return question;
}

/** Asks the step's question, unless it has been asked before, and says where it stands. */
export async function askQuestion(locked: Locked, input: At): Promise<StepResult<QuestionState>> {
  const context = await lockAt(locked, input);
  const step = context && placeOf(context)?.step;
  if (!context || step?.type !== 'ask') return STALE;
  const { tx, lead } = context;
  const question = lead.questions[step.id] ?? (await putQuestion(context, step));
  if (question.outcome) return done({ status: 'closed' });
  const until = timesOutAt(lead, question, step);
  if (until <= tx.now.getTime()) return done({ status: 'overdue' });
  // An edit has given a question more time after it had run out.
  if (isHeldForAnswer(lead)) await saveLead(tx, { ...lead, status: 'active', reason: null, message: null });
  return done({ status: 'open', until });
}

/** Stale if an answer has come after all. A lead that must stop ends here, since a closed question would let it go on after a crash. */
export async function timeOutQuestion(locked: Locked, input: At): Promise<StepResult<void>> {
  const context = await lockAt(locked, input);
  const step = context && placeOf(context)?.step;
  if (!context || step?.type !== 'ask' || context.lead.questions[step.id]?.outcome) return STALE;
  const { tx, campaign, lead } = context;
  if (!isHeldForAnswer(lead)) {
    noteOnTimeline(tx, lead, { what: 'ask: timed_out', stepId: step.id });
    const outreach = await getOutreach(tx.db, campaign.id);
    await updateOutreach(tx, outreach, { timeoutsSinceAnswer: outreach.timeoutsSinceAnswer + 1 });
  }
  if (step.onTimeout === 'hold')
    Object.assign(lead, { status: 'held', reason: 'no_answer', message: LEAD_REASONS.no_answer });
  else closeQuestion(lead, step.id, { outcome: 'timed_out' });
  if (step.onTimeout === 'stop')
    await endLead(tx, campaign, lead, { status: 'stopped', reason: 'no_answer' });
  else await saveLead(tx, lead);
  return DONE;
}
