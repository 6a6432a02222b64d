import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { Answer, JobRef } from '../../core/jobs/answer.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { storeWait } from '../../core/jobs/store-wait.js';
import { isBrief } from '../../core/jobs/waiting.js';
import { TURN_LEASE_MS } from '../../core/pacing/store/turns.js';
import { isDatabaseDown } from '../../core/store/connection-faults.js';
import { SECOND } from '../../core/time.js';
import { LinkedInError } from '../../linkedin/errors.js';
import type { Dependencies } from '../dependencies.js';
import type { AccountSession } from './account-session.js';
import { openAccountSession } from './account-session.js';
import { GONE, waitAnswer } from './answers.js';
import { isForeseen } from './failures.js';
import type { Begun, Performed } from './finish-step.js';
import { finishStep } from './finish-step.js';
import { enterTurn, isBusy } from './gate.js';
import type { LockedJob } from './lock.js';
import { withAccount, withLockedJob } from './lock.js';
import { asOtherAccount } from './other-account.js';
import type { Risk, Step } from './step.js';
import { askGate, pacedTurnOf, prepare, showTurn } from './turns.js';

/** How a step's first transaction ends. */
type Beginning<Result> =
  | { kind: 'begun'; begun: Begun<Result> }
  | { kind: 'answered'; answer: Answer<Result> }
  /** The account will be free sooner than a timer could fire. `freeInMs` is null while another job's step is under way. */
  | { kind: 'almost_free'; answer: Answer<Result>; freeInMs: number | null };

/** The activity itself waits this long for another job's step, before it leaves the wait to a timer. */
const SHORT_WAITS_MS = [20, 40, 80, 160, 320, 640];
const SHORTEST_TIMER_MS = SECOND;
const BUSY_TIMER_MS = 2 * SECOND;

async function begin<Input, Result>(
  locked: LockedJob,
  step: Step<Input, Result>,
  input: Input,
  risk: Risk,
): Promise<Beginning<Result>> {
  const { tx, job, account } = locked;
  const now = tx.now.getTime();
  const prepared = await prepare(locked, step, input);
  if (prepared.kind === 'answered') return prepared;
  const { work } = prepared;

  const gate = await askGate(locked, work);
  const { hold, leavesRoom } = gate;
  if (hold) {
    await showTurn(locked, gate);
    const freeInMs = (hold.until ?? Infinity) - now;
    return isBrief(hold) && freeInMs < SHORTEST_TIMER_MS
      ? { kind: 'almost_free', answer: waitAnswer(locked), freeInMs }
      : { kind: 'answered', answer: waitAnswer(locked) };
  }
  const turn = pacedTurnOf(work, job);
  if (turn && isBusy(withAccount(locked))) {
    await storeWait(tx, job, { reason: 'queue', until: now + BUSY_TIMER_MS }, { isForTurn: true });
    return { kind: 'almost_free', answer: waitAnswer(locked), freeInMs: null };
  }

  if (turn) await enterTurn(withAccount(locked), turn);
  if (job.waiting) await storeWait(tx, job, null, { isForTurn: true });
  const token = randomUUID();
  updateJob(tx, job, {
    turnToken: token,
    turnUntil: new Date(now + TURN_LEASE_MS),
    ...(work.kind !== 'sessionless' && { lastTurnAt: tx.now }),
  });
  const isByHand = turn ? turn.campaign === null : job.kind === 'sync';
  return { kind: 'begun', begun: { jobId: job.id, token, work, risk, account, leavesRoom, isByHand } };
}

async function perform<Result>(dependencies: Dependencies, begun: Begun<Result>): Promise<Performed<Result>> {
  const { work, account, jobId } = begun;
  let session: AccountSession | undefined;
  try {
    if (work.kind === 'sessionless')
      return { kind: 'succeeded', record: await work.perform(dependencies), session };
    if (!account) throw new Error('A gated step needs an account.');
    session = await openAccountSession(dependencies, account, { ...begun, isPaced: work.kind === 'paced' });
    const linkedin = dependencies.linkedin.forSession(session);
    const record = await work.perform(linkedin, dependencies, asOtherAccount(dependencies, begun));
    return { kind: 'succeeded', record, session };
  } catch (error) {
    // An outage is not the step's fault, so it does not count as a failure.
    if (isDatabaseDown(error)) throw error;
    if (error instanceof LinkedInError) dependencies.metrics.linkedInFailed(error.kind);
    dependencies.logger[isForeseen(error) ? 'info' : 'error']({ err: error, jobId }, 'A step failed');
    return { kind: 'failed', failure: { error, sessionVersion: session?.version() }, session };
  }
}

/**
 * Runs a step in three parts: a transaction that passes the gate, the requests, and a transaction that
 * records the outcome. If the gate says no, it only stores the wait.
 */
export async function runStep<Input extends JobRef, Result>(
  dependencies: Dependencies,
  step: Step<Input, Result>,
  input: Input,
  risk: Risk,
): Promise<Answer<Result>> {
  for (let waits = 0; ; waits++) {
    const beginning = await withLockedJob(dependencies.store, input.jobId, (locked) =>
      begin(locked, step, input, risk),
    );
    if (!beginning) return GONE;
    switch (beginning.kind) {
      case 'begun':
        return finishStep(dependencies, beginning.begun, await perform(dependencies, beginning.begun));
      case 'answered':
        return beginning.answer;
      case 'almost_free':
        if (waits === SHORT_WAITS_MS.length) return beginning.answer;
        await delay(beginning.freeInMs ?? SHORT_WAITS_MS[waits]);
    }
  }
}
