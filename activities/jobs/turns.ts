import { accountHolds } from '../../core/accounts/holds.js';
import type { Answer } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import type { Job } from '../../core/jobs/store/jobs.js';
import { storeWait } from '../../core/jobs/store-wait.js';
import type { Hold } from '../../core/jobs/waiting.js';
import { longestHold } from '../../core/jobs/waiting.js';
import { restOf } from '../../core/operations/health.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import { updateEta } from '../../core/progress/eta.js';
import { backgroundClassOf } from '../../core/queue/background-class.js';
import { type Ticket, WHOLE_RESULT_KINDS } from '../../core/queue/entry.js';
import { askForTurn, type GateAnswer, leaveQueue } from '../../core/queue/queue.js';
import { findJobAhead } from '../../core/queue/store/entries.js';
import type { Db } from '../../core/store/database.js';
import { answerOf, waitAnswer } from './answers.js';
import type { Locked, LockedJob } from './lock.js';
import { withAccount } from './lock.js';
import type { Step, Work } from './step.js';

export function pacedTurnOf(work: Work<unknown>, job: Job): Turn | undefined {
  if (work.kind !== 'paced') return undefined;
  return { ...work.turn, seed: `${job.id}:${job.lastTurnAt?.getTime() ?? 0}` };
}

/** For work that names no ticket. */
async function usualTicket({ tx, job }: LockedJob, turn: Turn): Promise<Ticket> {
  if (!turn.campaign) return { class: 'direct' };
  return { class: backgroundClassOf(job), ...(await placeAmongItsKind(tx.db, job, turn)) };
}

/**
 * A job that is useless until it is complete waits for the one before it. Its first step does not, because that step shows whether
 * the job can be done at all. Those steps share a line if they have the same pace, so that only one of them holds a timer.
 */
async function placeAmongItsKind(db: Db, job: Job, turn: Turn): Promise<Omit<Ticket, 'class'>> {
  if (!WHOLE_RESULT_KINDS.includes(job.kind)) return {};
  if (job.done === 0)
    return { sharedLine: `${backgroundClassOf(job)} ${job.kind} ${JSON.stringify(turn.campaign)}` };
  return { followsJobId: await findJobAhead(db, job) };
}

/** Takes the job out of its account's queue. Call it after the job's new wait or status is stored. */
export async function giveUpTurn({ tx, job, account, twins }: LockedJob): Promise<void> {
  // An inbox never takes a turn, and polls too often to pay for the look.
  if (account && job.kind !== 'inbox') await leaveQueue({ tx, account, twins }, job);
}

/** Asks the gate when some work may be done. Paced work enters its account's queue. */
export async function askGate(
  locked: LockedJob,
  work: Work<unknown>,
  { hasRoom = false } = {},
): Promise<GateAnswer> {
  const { tx, job } = locked;
  const holds: Hold[] = [{ reason: 'retry', until: Number(job.retryAt) }, ...(work.holds ?? [])];
  if (job.awaitedOperation)
    holds.push({
      reason: 'operation_unavailable',
      until: restOf(locked.account?.operations[job.awaitedOperation]),
    });
  const turn = pacedTurnOf(work, job);
  if (turn) {
    const ticket = work.ticket ?? (await usualTicket(locked, turn));
    return askForTurn(withAccount(locked), { job, turn, ticket, ownHolds: holds, hasRoom });
  }
  const ofAccount = work.kind === 'unpaced' ? accountHolds(withAccount(locked).account) : [];
  return { hold: longestHold([...ofAccount, ...holds], tx.now.getTime()), isQueued: false, leavesRoom: true };
}

/** Stores what the gate said, and with it when the job should end. */
export async function showTurn(
  locked: LockedJob,
  { hold, isQueued }: Pick<GateAnswer, 'hold' | 'isQueued'>,
): Promise<void> {
  const { tx, job } = locked;
  const waitBefore = job.waiting;
  await storeWait(tx, job, hold, { isForTurn: true });
  if (!isQueued) await giveUpTurn(locked);
  await updateEta(tx, job, waitBefore);
}

/** Gives a step's work, or the answer if there is none to take to the gate. */
export async function prepare<Input, Result>(
  locked: LockedJob,
  step: Step<Input, Result>,
  input: Input,
): Promise<{ kind: 'work'; work: Work<Result> } | { kind: 'answered'; answer: Answer<Result> }> {
  const { tx, job } = locked;
  // Only the check of a session has no account, and it does not count on one.
  const plan = job.status === 'running' ? await step(locked as Locked, input) : STALE;
  switch (plan.kind) {
    case 'paced':
    case 'unpaced':
    case 'sessionless':
      return { kind: 'work', work: plan };
    case 'wait':
      await storeWait(tx, job, plan.hold);
      await giveUpTurn(locked);
      return { kind: 'answered', answer: waitAnswer(locked) };
    case 'done':
    case 'stale':
      if (plan.kind === 'done') await storeWait(tx, job, null);
      await giveUpTurn(locked);
      return { kind: 'answered', answer: answerOf(locked, plan) };
  }
}

/** Asks the gate for a step's turn, and sends nothing to LinkedIn. */
export async function requestTurn<Input, Result>(
  locked: LockedJob,
  step: Step<Input, Result>,
  input: Input,
): Promise<Answer<Result>> {
  const prepared = await prepare(locked, step, input);
  if (prepared.kind === 'answered') return prepared.answer;
  const { work } = prepared;
  await showTurn(locked, await askGate(locked, work));
  return waitAnswer(locked);
}
