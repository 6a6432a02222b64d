import type { ActionState } from '../../core/actions/action.js';
import type { Problem } from '../../core/errors.js';
import type { JobInput, Progress } from '../../core/jobs/job.js';
import type { LeadEnding } from '../../core/outreach/outreach.js';
import { STEP_KINDS } from '../../core/outreach/step-kinds.js';
import { describeDuration } from '../../core/time.js';
import type { Act } from '../actions/acts.js';
import { ACTS, sendInvitation, sendMessage, withdrawInvitation } from '../actions/acts.js';
import { sendOnce } from '../actions/send-once.js';
import { StepFailed } from '../jobs/interruptions.js';
import { runJob } from '../jobs/run-job.js';
import type { LeadStep } from './lead-run.js';
import { LeadRun } from './lead-run.js';

/** How the lead ends, or nothing if it goes on. */
type Outcome = Promise<LeadEnding | undefined>;

const STANDSTILLS = {
  paused: 'wait until the campaign is resumed',
  away: 'wait while they are away',
  reacted: 'wait until the owner has looked at their reaction',
  wrote_in_group: 'wait until the owner has read what they wrote in a group',
  mentions_erased: 'wait for the owner, since an erasure has changed this step',
  verifying: "wait until it is known whether the owner's own message arrived",
  unconfirmed: 'wait for the owner to say whether their own message arrived',
};

/**
 * One lead's way through its campaign's sequence. A reply, a ban, a pause or an edit can come at any moment. The next activity then
 * does nothing, and the process begins again at its top, where it finds the cause.
 */
export function outreachLead(input: JobInput): Promise<Progress> {
  return runJob(input, async (job) => {
    const lead = await LeadRun.open(job);
    if (lead.stop) return lead.end(lead.stop);
    // A lead that is paused itself waits between two runs, as any job does.
    if (job.progress.status === 'paused') return;
    if (lead.standstill) return job.waitAsStored(STANDSTILLS[lead.standstill]);

    await lead.end(await followSequence(lead));
  });
}

async function followSequence(lead: LeadRun): Promise<LeadEnding> {
  try {
    let ending = await resumeAction(lead);
    while (!ending) ending = await takeStep(lead, lead.step);
    return ending;
  } catch (error) {
    // Their profile is hidden, or LinkedIn has not answered for a day.
    if (!(error instanceof StepFailed)) throw error;
    return endingFor(error.problem) ?? { status: 'failed', reason: 'action_failed', message: error.message };
  }
}

/** An action that was begun is seen through, whatever has changed since. */
async function resumeAction(lead: LeadRun): Outcome {
  const { action } = lead.state;
  if (!action) return undefined;
  return action.stepId === null ? giveUpInvitation(lead) : perform(lead, ACTS[action.type]);
}

async function takeStep(lead: LeadRun, step: LeadStep): Outcome {
  if (step.isPassed) return passOver(lead, 'it had this step before an edit moved it');
  if (!lead.state.isProfileRead && step.type !== 'visit') await lead.readProfile();
  if (step.needsAcceptance) await waitForAcceptance(lead, lead.givesUpAt);
  const outlastsInvitation = step.type !== 'finish' && STEP_KINDS[step.type].outlastsInvitation;
  if (lead.isOverdue && !outlastsInvitation) return giveUpInvitation(lead);

  const { isConnected, canBeMessaged, invitation } = lead.state;
  switch (step.type) {
    case 'visit':
    case 'follow':
    case 'like':
      return perform(lead, ACTS[STEP_KINDS[step.type].action]);
    case 'invite':
      return isConnected ? passOver(lead, 'they are a connection') : perform(lead, sendInvitation);
    case 'message':
      if (canBeMessaged) return perform(lead, sendMessage);
      return invitation ? { status: 'not_accepted' } : { status: 'skipped', reason: 'not_connected' };
    case 'inmail':
      return perform(lead, sendMessage);
    case 'withdraw':
      return lead.isInvited && invitation === 'sent'
        ? perform(lead, withdrawInvitation)
        : passOver(lead, 'no invitation of its own is pending');
    case 'wait':
      return rest(lead, step);
    case 'branch':
      return branch(lead, step);
    case 'webhook':
      return lead.announce();
    case 'ask':
      return ask(lead, step);
    case 'end':
      return lead.moveTo(null, 'leave the sequence');
    case 'finish':
      return { status: invitation === 'withdrawn' && !isConnected ? 'not_accepted' : 'completed' };
    default:
      // Going on without moving the lead would loop for ever, and block every other workflow on the worker's thread.
      throw new Error(`No case takes this step: ${JSON.stringify(step satisfies never)}`);
  }
}

async function waitForAcceptance(lead: LeadRun, until: number): Promise<void> {
  while (lead.isInvited && lead.state.now < until) {
    if (lead.state.isInvitationUnlisted) await lead.checkInvitation();
    else await lead.wait({ reason: 'acceptance', until }, 'wait for the invitation to be accepted');
  }
}

async function carryOut(lead: LeadRun, act: Act, options: { ofStep: boolean }): Promise<ActionState> {
  let action = await lead.draft(act, options);
  while (!action) {
    await lead.job.wait({ reason: 'held', until: null }, 'wait for the owner, since the text cannot be made');
    action = await lead.draft(act, options);
  }
  return sendOnce(lead.job, action);
}

async function perform(lead: LeadRun, act: Act): Outcome {
  const { status, error, stepId } = await carryOut(lead, act, { ofStep: true });
  if (status === 'cancelled') return { status: 'stopped', reason: 'rejected' };
  const ending = error && endingFor(error);
  if (ending) return ending;
  if (act === sendInvitation && error?.code === 'not_connected')
    return { status: 'skipped', reason: 'not_connected' };
  if (stepId !== lead.step.id) return lead.moveTo(lead.step.id, 'go on, since that step has been removed');
  if (act === withdrawInvitation && status !== 'completed') await lead.checkAcceptance();
  const isOptional = lead.step.type === 'inmail' && lead.step.isOptional;
  if (!isOptional && (error?.code === 'needs_credit' || error?.code === 'no_inmail'))
    return endWithoutInMail(lead, error.code);
  // The sequence can do without a like or a follow, but not without an invitation or a message.
  if (status === 'failed' && !isOptional && (act === sendInvitation || act === sendMessage))
    return { status: 'failed', reason: 'action_failed', message: error?.message };
  return lead.moveTo(
    lead.step.next,
    error ? `go on without it (${error.code.replaceAll('_', ' ')})` : 'done',
  );
}

/** An invitation that is still pending is seen through first. */
async function endWithoutInMail(lead: LeadRun, reason: 'needs_credit' | 'no_inmail'): Outcome {
  return lead.isInvited
    ? lead.moveTo(null, 'leave the sequence, since no InMail can be sent')
    : { status: 'skipped', reason };
}

function endingFor({ code }: Pick<Problem, 'code'>): LeadEnding | undefined {
  if (code === 'do_not_contact' || code === 'erased') return { status: 'stopped', reason: 'do_not_contact' };
  if (code === 'email_required') return { status: 'skipped', reason: code };
  return code === 'profile_not_accessible' ? { status: 'skipped', reason: 'profile_hidden' } : undefined;
}

function passOver(lead: LeadRun, why: string): Outcome {
  const { type, next } = lead.step;
  return lead.moveTo(next, `not needed, since ${why}`, { note: `${type}: not needed` });
}

/** Only an invitation that the campaign sent is its to withdraw. Unless that succeeds, they may have accepted unseen. */
async function giveUpInvitation(lead: LeadRun): Outcome {
  const withdrawal =
    lead.state.invitation === 'found' ? null : await carryOut(lead, withdrawInvitation, { ofStep: false });
  if (withdrawal?.status !== 'completed') await lead.checkAcceptance();
  return lead.state.acceptedAt
    ? lead.moveTo(lead.step.id, 'go on, since they accepted after all')
    : { status: 'not_accepted' };
}

/** A wait before a message counts from the acceptance. An invitation that runs out meanwhile cuts it short. */
async function rest(lead: LeadRun, step: Extract<LeadStep, { type: 'wait' }>): Outcome {
  // The time of the acceptance can be corrected during the wait.
  const until = (): number =>
    Math.max(lead.state.stepSince, (step.needsAcceptance && lead.state.acceptedAt) || 0) + step.withJitterMs;
  while (lead.state.now < until() && !lead.isOverdue)
    await lead.wait(
      { reason: 'delay', until: Math.min(until(), lead.givesUpAt) },
      `wait ${describeDuration(step.durationMs)}`,
    );
  return lead.isOverdue ? giveUpInvitation(lead) : lead.moveTo(step.next, 'done');
}

/** The answer is stored in Postgres, and only wakes the lead. A lead that is held for a timeout still takes one. */
async function ask(lead: LeadRun, step: Extract<LeadStep, { type: 'ask' }>): Outcome {
  while (!lead.isOverdue) {
    const question = await lead.ask();
    if (question.status === 'closed') return lead.moveTo(step.next, 'done');
    if (question.status === 'open') {
      const until = Math.min(question.until, lead.givesUpAt);
      await lead.wait({ reason: 'answer', until }, 'wait for an answer');
      continue;
    }
    await lead.timeOutQuestion();
    if (step.onTimeout === 'stop') return { status: 'stopped', reason: 'no_answer' };
    if (step.onTimeout === 'continue') return lead.moveTo(step.next, 'go on without an answer');
    const until = lead.isInvited ? lead.givesUpAt : null;
    await lead.wait({ reason: 'held', until }, 'wait for a late answer, or for the owner');
  }
  return giveUpInvitation(lead);
}

async function branch(lead: LeadRun, step: Extract<LeadStep, { type: 'branch' }>): Outcome {
  if (step.test === 'accepted')
    await waitForAcceptance(lead, Math.min(lead.state.stepSince + step.withinMs, lead.givesUpAt));
  if (step.test !== 'field' && lead.isInvited) await lead.checkAcceptance();
  const holds = step.test === 'field' ? await lead.hasField() : lead.state.isConnected;
  return lead.moveTo(holds ? step.next : step.otherwise, `take the "${holds ? 'yes' : 'no'}" branch`, {
    note: `branch: ${holds}`,
    holds,
  });
}
