import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { ApplicationFailure } from '@temporalio/activity';
import type { Account } from '../../core/accounts/store/accounts.js';
import { AndanteError } from '../../core/errors.js';
import type { Answer, JobRef } from '../../core/jobs/answer.js';
import { STEP_FAILED } from '../../core/jobs/answer.js';
import { progressOf } from '../../core/jobs/status.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { storeWait } from '../../core/jobs/store-wait.js';
import { isBrief } from '../../core/jobs/waiting.js';
import { recordLogbook } from '../../core/operations/record.js';
import { TURN_LEASE_MS } from '../../core/pacing/store/turns.js';
import { isDatabaseDown } from '../../core/store/connection-faults.js';
import { SECOND } from '../../core/time.js';
import { LinkedInError } from '../../linkedin/errors.js';
import type { Dependencies } from '../dependencies.js';
import type { AccountSession } from './account-session.js';
import { openAccountSession } from './account-session.js';
import { answerOf, askGate, GONE, pacedTurnOf, prepare, showTurn, waitAnswer } from './booking.js';
import type { Failure } from './failures.js';
import { countFailure, isForeseen, problemOf } from './failures.js';
import { enterTurn, isBusy, leaveTurn } from './gate.js';
import type { Locked, LockedJob } from './lock.js';
import { withAccount, withLockedJob } from './lock.js';
import { asOtherAccount } from './other-account.js';
import type { GatedStep, Recorder, Stale, Work } from './step.js';
import { STALE } from './step.js';

/** Who repeats a step after a passing fault. No policy may repeat a write. */
export type Risk = 'read' | 'write';

/** A step that has passed the gate. */
interface Begun<Result> {
  jobId: string;
  token: string;
  work: Work<Result>;
  account: Account | undefined;
  leavesRoom: boolean;
  /** The owner asked for it just now. */
  isByHand: boolean;
}

interface Performed<Result> {
  outcome: Recorder<Result> | Failure;
  session: AccountSession | undefined;
}

type Ended<Result> = Answer<Result> | ApplicationFailure;

/** Another job's step, or what is left of the gap after one that ran late, ends sooner than a timer could fire. It is awaited here. */
const SHORT_WAITS_MS = [20, 40, 80, 160, 320, 640];
const SHORTEST_TIMER_MS = SECOND;
const BUSY_TIMER_MS = 2 * SECOND;

async function begin<Input, Result>(
  locked: LockedJob,
  step: GatedStep<Input, Result>,
  input: Input,
): Promise<Begun<Result> | (Answer<Result> & { freeInMs?: number })> {
  const { tx, job, account } = locked;
  const work = await prepare(locked, step, input);
  if ('outcome' in work) return work;
  const { hold, leavesRoom } = await askGate(locked, work);
  if (hold) {
    await showTurn(locked, work, hold);
    const freeInMs = (hold.until ?? Infinity) - tx.now.getTime();
    return { ...waitAnswer(locked), ...(isBrief(hold) && freeInMs < SHORTEST_TIMER_MS && { freeInMs }) };
  }
  const turn = pacedTurnOf(work, job);
  if (turn && isBusy(withAccount(locked))) {
    await storeWait(
      tx,
      job,
      { reason: 'queue', until: tx.now.getTime() + BUSY_TIMER_MS },
      { isForTurn: true },
    );
    return { ...waitAnswer(locked), freeInMs: 0 };
  }
  if (turn) await enterTurn(withAccount(locked), turn);
  if (job.waiting) await storeWait(tx, job, null, { isForTurn: true });
  const token = randomUUID();
  updateJob(tx, job, {
    turnToken: token,
    turnUntil: new Date(tx.now.getTime() + TURN_LEASE_MS),
    ...(work.turn && { lastTurnAt: tx.now }),
  });
  const isByHand = turn ? turn.campaign === null : job.kind === 'sync';
  return { jobId: job.id, token, work, account, leavesRoom, isByHand };
}

async function perform<Result>(dependencies: Dependencies, begun: Begun<Result>): Promise<Performed<Result>> {
  const { work, account, jobId } = begun;
  let session: AccountSession | undefined;
  try {
    if (!work.turn) return { outcome: await work.perform(dependencies), session };
    if (!account) throw new Error('A gated step needs an account.');
    session = await openAccountSession(dependencies, account, { ...begun, isPaced: work.turn !== 'unpaced' });
    const linkedin = dependencies.linkedin.forSession(session);
    return {
      outcome: await work.perform(linkedin, dependencies, asOtherAccount(dependencies, begun)),
      session,
    };
  } catch (error) {
    // No fault of the step's, and not counted against it.
    if (isDatabaseDown(error)) throw error;
    if (error instanceof LinkedInError) dependencies.metrics.linkedInFailed(error.kind);
    dependencies.logger[isForeseen(error) ? 'info' : 'error']({ err: error, jobId }, 'A step failed');
    return { outcome: { error, sessionVersion: session?.version() }, session };
  }
}

async function afterSuccess<Result>(
  locked: Locked,
  { work, leavesRoom }: Begun<Result>,
  result: Result | Stale,
): Promise<Answer<Result>> {
  const repeats = result !== STALE && locked.job.status === 'running' && work.repeats?.(result, locked);
  if (!repeats) return answerOf(locked, result);
  // Its key is not known yet, and must not be taken for a repeat of the last.
  const turn = typeof work.turn === 'object' ? { ...work.turn, key: '' } : work.turn;
  const next = { ...work, turn, holds: repeats === true ? [] : repeats } as Work<Result>;
  await showTurn(locked, next, (await askGate(locked, next, { hasRoom: leavesRoom })).hold, {
    isSteady: true,
  });
  return { outcome: 'done', result: result as Result, progress: progressOf(locked.job), isBookedAgain: true };
}

async function afterFailure<Result>(
  locked: Locked,
  { work, isByHand }: Begun<Result>,
  failure: Failure,
  risk: Risk,
): Promise<Ended<Result>> {
  const { tx, job } = locked;
  const waitsForOperations = typeof work.turn === 'object' && !isByHand && !work.canDoWithout;
  const verdict = await countFailure(locked, failure, { tries: work.tries, waitsForOperations });
  if (typeof verdict === 'object') {
    const { problem } = verdict;
    if (work.giveUp) return answerOf(locked, await work.giveUp(locked, problem));
    return ApplicationFailure.nonRetryable(problem.message, STEP_FAILED, problem);
  }
  if (verdict === 'not_counted' || job.status !== 'running') return answerOf<Result>(locked, STALE);

  // The next attempt passes the gate again, so it is due no sooner than its turn.
  const { hold } = await askGate(locked, work);
  const retryAt = hold && (hold.reason === 'retry' || isBrief(hold)) ? hold.until : null;
  await showTurn(locked, work, retryAt ? { reason: 'retry', until: retryAt } : hold);
  if (!retryAt || risk === 'write') return waitAnswer(locked);
  // Temporal tells a workflow nothing of an attempt that it will repeat.
  tx.afterCommit({
    type: 'signal',
    workflowId: job.workflowId,
    signal: 'retrying',
    progress: progressOf(job),
  });
  const { message, code } = problemOf(failure.error);
  return ApplicationFailure.create({ message, type: code, nextRetryDelay: retryAt - tx.now.getTime() });
}

async function finish<Result>(
  locked: Locked,
  begun: Begun<Result>,
  { outcome, session }: Performed<Result>,
  risk: Risk,
): Promise<Ended<Result>> {
  const { tx, job } = locked;
  const { work, token } = begun;
  // An attempt that timed out and came back late has been replaced, and records nothing.
  if (job.turnToken !== token) return answerOf<Result>(locked, STALE);
  updateJob(tx, job, { turnToken: null, turnUntil: null, ...(work.turn && { lastTurnAt: tx.now }) });
  const turn = pacedTurnOf(work, job);
  if (turn) leaveTurn(locked, turn, typeof outcome === 'function');
  if (session) await recordLogbook(tx, locked.account, session.logbook, session.learntIds);
  if (job.awaitedOperation) updateJob(tx, job, { awaitedOperation: null });
  if (typeof outcome !== 'function') return afterFailure(locked, begun, outcome, risk);
  if (job.failures > 0) updateJob(tx, job, { failures: 0, retryAt: null });
  try {
    return await afterSuccess(locked, begun, await outcome(locked));
  } catch (error) {
    // A refusal, such as to store someone who was erased, would only come again if Temporal retried.
    if (!(error instanceof AndanteError)) throw error;
    return afterFailure(locked, begun, { error }, risk);
  }
}

/**
 * Runs a step in three parts: a transaction that passes the gate, the requests, and a transaction that
 * records the outcome. If the gate says no, it only books a later turn.
 */
export async function runStep<Input extends JobRef, Result>(
  dependencies: Dependencies,
  step: GatedStep<Input, Result>,
  input: Input,
  risk: Risk,
): Promise<Answer<Result>> {
  const { store } = dependencies;
  for (let waits = 0; ; waits++) {
    const begun = (await withLockedJob(store, input.jobId, (locked) => begin(locked, step, input))) ?? GONE;
    if ('work' in begun) {
      const performed = await perform(dependencies, begun);
      const ended = await withLockedJob(store, input.jobId, (locked) =>
        finish(locked as Locked, begun, performed, risk),
      );
      if (ended instanceof ApplicationFailure) throw ended;
      return ended ?? GONE;
    }
    const { freeInMs, ...answer }: Answer<Result> & { freeInMs?: number } = begun;
    if (freeInMs === undefined || waits === SHORT_WAITS_MS.length) return answer;
    await delay(freeInMs || SHORT_WAITS_MS[waits]);
  }
}
