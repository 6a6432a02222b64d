import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { Account } from '../../core/accounts/store/accounts.js';
import { AndanteError } from '../../core/errors.js';
import type { JobReport } from '../../core/jobs/job.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { explain } from '../../core/jobs/waiting.js';
import { TURN_LEASE_MS } from '../../core/pacing/store/turns.js';
import { isDatabaseDown } from '../../core/store/database.js';
import { SECOND } from '../../core/time.js';
import { LinkedInError } from '../../linkedin/errors.js';
import type { Dependencies } from '../dependencies.js';
import { type AccountSession, openAccountSession } from './account-session.js';
import { handleFailure, isForeseen } from './failures.js';
import { enterTurn, isBusy, leaveTurn } from './gate.js';
import { GONE, plan, reportOf, withLockedJob } from './plan.js';
import { type Locked, type Planners, pacedTurnOf, type Recorder, type Task, withAccount } from './task.js';

/** A step that has passed the gate. */
interface Begun {
  jobId: string;
  token: string;
  task: Task;
  account: Account | undefined;
}

type Outcome = { record: Recorder<Locked> } | { error: unknown; sessionVersion: number | undefined };

/** Another job's step usually ends sooner than the shortest timer could fire, so it is awaited here first. */
const BUSY_WAITS_MS = [20, 40, 80, 160, 320, 640];
const BUSY_TIMER_MS = 2 * SECOND;

async function begin(
  locked: Locked,
  planners: Planners,
  step: string,
): Promise<Begun | { report: JobReport; busy: boolean }> {
  const { tx, job, account } = locked;
  const planned = await plan(locked, planners, step);
  const { task } = planned;
  if (!planned.mayGo || task?.step !== step) return { report: reportOf(locked, planned), busy: false };
  const turn = pacedTurnOf(task, job);
  if (turn) {
    if (isBusy(withAccount(locked))) {
      const waiting = explain({ reason: 'queue', until: tx.now.getTime() + BUSY_TIMER_MS });
      await updateJob(tx, job, { waiting: JSON.stringify(waiting) });
      return { report: reportOf(locked, planned), busy: true };
    }
    await enterTurn(withAccount(locked), turn);
  }
  const token = randomUUID();
  await updateJob(tx, job, {
    turnToken: token,
    turnUntil: new Date(tx.now.getTime() + TURN_LEASE_MS),
    ...(task.turn && { lastTurnAt: tx.now }),
  });
  return { jobId: job.id, token, task, account };
}

async function perform(dependencies: Dependencies, begun: Begun): Promise<Outcome> {
  const { task, account, jobId } = begun;
  let session: AccountSession | undefined;
  try {
    if (!task.turn) return { record: await task.perform(dependencies) };
    if (!account) throw new Error('A gated step needs an account.');
    session = await openAccountSession(dependencies, account, { ...begun, isPaced: task.turn !== 'unpaced' });
    const record = await task.perform(dependencies.linkedin.forSession(session), dependencies);
    return { record: (locked: Locked): Promise<void> => record(withAccount(locked)) };
  } catch (error) {
    // No fault of the step's: Temporal runs it again.
    if (isDatabaseDown(error)) throw error;
    if (error instanceof LinkedInError) dependencies.metrics.linkedInFailed(error.kind);
    dependencies.logger[isForeseen(error) ? 'info' : 'error'](
      { err: error, jobId, step: task.step },
      'A step failed',
    );
    return { error, sessionVersion: session?.version() };
  }
}

async function finish(
  locked: Locked,
  planners: Planners,
  { task, token }: Begun,
  outcome: Outcome,
): Promise<JobReport> {
  const { tx, job } = locked;
  // An attempt that timed out and came back late has been replaced, and records nothing.
  if (job.turnToken === token) {
    const succeeded = 'record' in outcome;
    await updateJob(tx, job, {
      turnToken: null,
      turnUntil: null,
      ...(task.turn && { lastTurnAt: tx.now }),
      ...(succeeded && { failures: 0, retryAt: null }),
    });
    const turn = pacedTurnOf(task, job);
    if (turn) await leaveTurn(withAccount(locked), turn, succeeded);
    if (succeeded) {
      await outcome.record(locked).catch((error: unknown) => {
        // A refusal, such as to store someone who was erased, would only come again if Temporal retried.
        if (!(error instanceof AndanteError)) throw error;
        return handleFailure(locked, task, error, undefined);
      });
    } else await handleFailure(locked, task, outcome.error, outcome.sessionVersion);
  }
  return reportOf(locked, await plan(locked, planners));
}

/**
 * Runs one step of a job in three parts: a transaction that passes the gate, the requests, and a
 * transaction that records the outcome and books the next turn. If the gate says no, or another
 * step has become the next one, it only reports that.
 */
export async function runStep(
  dependencies: Dependencies,
  planners: Planners,
  jobId: string,
  step: string,
): Promise<JobReport> {
  const { store } = dependencies;
  for (let waits = 0; ; waits++) {
    const begun = await withLockedJob(store, jobId, (locked) => begin(locked, planners, step));
    if (!begun) return GONE;
    if ('task' in begun) {
      const outcome = await perform(dependencies, begun);
      return (
        (await withLockedJob(store, jobId, (locked) => finish(locked, planners, begun, outcome))) ?? GONE
      );
    }
    if (!begun.busy || waits === BUSY_WAITS_MS.length) return begun.report;
    await delay(BUSY_WAITS_MS[waits]);
  }
}
