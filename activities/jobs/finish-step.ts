import { ApplicationFailure } from '@temporalio/activity';
import type { Account } from '../../core/accounts/store/accounts.js';
import type { Answer } from '../../core/jobs/answer.js';
import { STALE, STEP_FAILED } from '../../core/jobs/answer.js';
import { progressOf } from '../../core/jobs/status.js';
import { type Job, updateJob } from '../../core/jobs/store/jobs.js';
import { isBrief } from '../../core/jobs/waiting.js';
import { recordLogbook } from '../../core/operations/record.js';
import { retireSpendKey } from '../../core/pacing/store/ledger.js';
import { ErasedPersonSeen } from '../../core/people/store/erased.js';
import { noteLineServed } from '../../core/queue/store/entries.js';
import { isDatabaseDown } from '../../core/store/connection-faults.js';
import type { Dependencies } from '../dependencies.js';
import type { AccountSession } from './account-session.js';
import { answerOf, GONE, waitAnswer } from './answers.js';
import type { Failure } from './failures.js';
import { countFailure, isForeseen, problemOf } from './failures.js';
import { leaveTurn } from './gate.js';
import type { Locked } from './lock.js';
import { withLockedJob } from './lock.js';
import type { Recorder, Risk, Work } from './step.js';
import { askGate, giveUpTurn, pacedTurnOf, showTurn } from './turns.js';

/** A step that has passed the gate. */
export interface Begun<Result> {
  jobId: string;
  token: string;
  work: Work<Result>;
  risk: Risk;
  account: Account | undefined;
  leavesRoom: boolean;
  /** The owner asked for it just now. */
  isByHand: boolean;
}

/** What came of a step's requests. */
export type Performed<Result> = { session: AccountSession | undefined } & (
  | { kind: 'succeeded'; record: Recorder<Result> }
  | { kind: 'failed'; failure: Failure }
);

/** How the activity ends. A failure is thrown only after the transaction that counted it has committed. */
type Ending<Result> =
  { kind: 'return'; answer: Answer<Result> } | { kind: 'throw'; failure: ApplicationFailure };

function returning<Result>(answer: Answer<Result>): Ending<Result> {
  return { kind: 'return', answer };
}

/** A direct action that has only looked someone up comes back at once to write, and no later call may get in between. */
function keepsItsPlace(work: Work<unknown>, job: Job): boolean {
  return job.kind === 'action' && job.status === 'running' && work.kind === 'paced' && !work.turn.isWrite;
}

async function afterSuccess<Result>(
  locked: Locked,
  { work, leavesRoom }: Begun<Result>,
  record: Recorder<Result>,
): Promise<Answer<Result>> {
  const { tx, job } = locked;
  if (job.failures > 0) updateJob(tx, job, { failures: 0, retryAt: null });
  const recorded = await record(locked);
  if (recorded.kind === 'stale' || job.status !== 'running' || !work.repeats?.(recorded.result)) {
    if (!keepsItsPlace(work, job)) await giveUpTurn(locked);
    return answerOf(locked, recorded);
  }

  const holds = work.nextHolds?.(recorded.result) ?? [];
  // The next step's key is not known yet, and it must not be taken for a repeat of this one.
  const next: Work<Result> =
    work.kind === 'paced' ? { ...work, holds, turn: { ...work.turn, key: '' } } : { ...work, holds };
  const gate = await askGate(locked, next, { hasRoom: leavesRoom });
  await showTurn(locked, gate);
  return { ...recorded, progress: progressOf(job), hasNextTurn: true };
}

/** The next attempt passes the gate again, so it is due no sooner than its turn. */
async function scheduleRetry<Result>(
  locked: Locked,
  { work, risk }: Begun<Result>,
  failure: Failure,
): Promise<Ending<Result>> {
  const { tx, job } = locked;
  const { hold, isQueued } = await askGate(locked, work);
  const retryAt = hold && (hold.reason === 'retry' || isBrief(hold)) ? hold.until : null;
  await showTurn(locked, { hold: retryAt ? { reason: 'retry', until: retryAt } : hold, isQueued });
  if (!retryAt || risk === 'write') return returning(waitAnswer(locked));
  // Temporal tells a workflow nothing of an attempt that it will repeat.
  tx.afterCommit({
    type: 'signal',
    workflowId: job.workflowId,
    signal: 'retrying',
    progress: progressOf(job),
  });
  const { message, code } = problemOf(failure.error);
  return {
    kind: 'throw',
    failure: ApplicationFailure.create({ message, type: code, nextRetryDelay: retryAt - tx.now.getTime() }),
  };
}

async function afterFailure<Result>(
  locked: Locked,
  begun: Begun<Result>,
  failure: Failure,
): Promise<Ending<Result>> {
  const { work, risk, token, isByHand } = begun;
  if (failure.error instanceof ErasedPersonSeen) failure.error.extendErasure(locked.tx);
  // LinkedIn has served this read, so a repeat is one more against the cap. A write is looked for, and not repeated.
  if (failure.isFromRecording && risk === 'read' && work.kind === 'paced')
    await retireSpendKey(locked.tx, locked.account.id, work.turn.key, token);
  const waitsForOperations = work.kind === 'paced' && !isByHand && !work.canDoWithout;
  const verdict = await countFailure(locked, failure, { tries: work.tries, waitsForOperations });
  if (verdict.kind === 'give_up') {
    const { problem } = verdict;
    const result = await work.giveUp?.(locked, problem);
    await giveUpTurn(locked);
    if (result) return returning(answerOf(locked, result));
    return { kind: 'throw', failure: ApplicationFailure.nonRetryable(problem.message, STEP_FAILED, problem) };
  }
  if (locked.job.status !== 'running') await giveUpTurn(locked);
  if (verdict.kind === 'not_counted' || locked.job.status !== 'running')
    return returning(answerOf<Result>(locked, STALE));
  return scheduleRetry(locked, begun, failure);
}

async function finish<Result>(
  locked: Locked,
  begun: Begun<Result>,
  performed: Performed<Result>,
): Promise<Ending<Result>> {
  const { tx, job } = locked;
  const { work, token } = begun;
  const { session } = performed;
  // An attempt that timed out and came back late has been replaced, and records nothing.
  if (job.turnToken !== token) return returning(answerOf<Result>(locked, STALE));
  updateJob(tx, job, {
    turnToken: null,
    turnUntil: null,
    ...(work.kind !== 'sessionless' && { lastTurnAt: tx.now }),
    ...(job.awaitedOperation && { awaitedOperation: null }),
  });
  const turn = pacedTurnOf(work, job);
  if (turn) leaveTurn(locked, turn, performed.kind === 'succeeded');
  if (turn && job.campaignId) await noteLineServed(tx, job);
  if (session) await recordLogbook(tx, locked.account, session.logbook, session.learntIds);
  return performed.kind === 'failed'
    ? afterFailure(locked, begun, performed.failure)
    : returning(await afterSuccess(locked, begun, performed.record));
}

/**
 * The transaction that ends a step. If it throws, it is rolled back, and a plainer one counts that error as the step's failure.
 * Leaving the error to Temporal's retry policy would repeat the requests without limit.
 */
async function finishOrCountError<Result>(
  dependencies: Dependencies,
  begun: Begun<Result>,
  performed: Performed<Result>,
): Promise<Ending<Result> | undefined> {
  const { store, logger } = dependencies;
  const { jobId } = begun;
  try {
    return await withLockedJob(store, jobId, (locked) => finish(locked as Locked, begun, performed));
  } catch (error) {
    if (isDatabaseDown(error)) throw error;
    logger[isForeseen(error) ? 'info' : 'error']({ err: error, jobId }, 'A step could not be recorded');
    const failed = { kind: 'failed', failure: { error, isFromRecording: true } } as const;
    if (performed.kind === 'succeeded')
      return finishOrCountError(dependencies, begun, { ...failed, session: performed.session });
    // Even the failure could not be recorded, so the last try leaves out the step's `giveUp` and the logbook.
    const bare = { ...begun, work: { ...begun.work, giveUp: undefined } };
    return withLockedJob(store, jobId, (locked) =>
      finish(locked as Locked, bare, { ...failed, session: undefined }),
    );
  }
}

/** The last part of a step: frees the account, records the outcome or counts the failure, and asks for the next turn. */
export async function finishStep<Result>(
  dependencies: Dependencies,
  begun: Begun<Result>,
  performed: Performed<Result>,
): Promise<Answer<Result>> {
  const ending = await finishOrCountError(dependencies, begun, performed);
  if (ending?.kind === 'throw') throw ending.failure;
  return ending?.answer ?? GONE;
}
