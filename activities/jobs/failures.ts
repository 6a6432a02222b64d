import { expireSession, restAccount } from '../../core/accounts/sessions.js';
import { type Account, updateAccount } from '../../core/accounts/store/accounts.js';
import { AndanteError, forPrograms, type Problem } from '../../core/errors.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { FAILURES_TO_REST } from '../../core/operations/health.js';
import { remedyFor } from '../../core/operations/operations.js';
import { searchAllowanceReturnsAt } from '../../core/operations/search-allowance.js';
import { restAfterThrottle, streakAfterThrottle } from '../../core/pacing/rhythm.js';
import type { Tx } from '../../core/store/store.js';
import { HOUR, SECOND } from '../../core/time.js';
import { ABOUT_ONE_THING, LinkedInError } from '../../linkedin/errors.js';
import { Interrupted } from './account-session.js';
import type { LockedJob } from './lock.js';

const FIRST_RETRY_MS = 10 * SECOND;
/** With the growing delays, a step is tried for about three hours. */
export const PATIENT_TRIES = 9;

/** A bug in storing a result seldom goes away, and every try is one more request. */
const RECORDING_TRIES = 3;

export interface Failure {
  error: unknown;
  /** Of the cookies that the last request carried, if there was one. */
  sessionVersion?: number;
  /** The requests were made, and storing what came of them failed. */
  isFromRecording?: boolean;
}

export function isForeseen(error: unknown): boolean {
  return error instanceof LinkedInError || error instanceof AndanteError || error instanceof Interrupted;
}

export function problemOf(error: unknown): Problem {
  if (error instanceof AndanteError) return error.toProblem();
  if (!(error instanceof LinkedInError)) {
    return new AndanteError(
      'internal',
      'Andante met a fault of its own.',
      "See the worker's log.",
    ).toProblem();
  }
  const isTemporary = error.kind === 'unavailable' || error.kind === 'throttled';
  return isTemporary
    ? new AndanteError(
        'linkedin_unavailable',
        error.message,
        "Try again later, and check the account's proxy if it has one.",
      ).toProblem()
    : new AndanteError(
        'linkedin_unexpected',
        error.message,
        error.details.operation
          ? `Check the request. If it is right, LinkedIn has changed. ${remedyFor(error.details.operation)}`
          : forPrograms(
              'Check the request. GET /api/operations tells which reads LinkedIn still answers.',
              'LinkedIn may have changed.',
              'operations',
            ),
      ).toProblem();
}

/** A failure that says nothing about the account, so other work can go on. */
export function isAboutOneThing(error: unknown): error is LinkedInError {
  return error instanceof LinkedInError && ABOUT_ONE_THING.includes(error.kind);
}

/** Applies a failure that is about the whole account, and says whether it was one. */
export async function holdAccount(
  tx: Tx,
  account: Account,
  error: LinkedInError,
  sessionVersion: number,
): Promise<boolean> {
  switch (error.kind) {
    case 'signed_out':
    case 'checkpoint':
      if (account.sessionVersion === sessionVersion)
        await expireSession(tx, account, { reason: error.kind, message: error.message });
      return true;
    case 'throttled':
      updateAccount(tx, account, {
        throttleStreak: streakAfterThrottle(account.throttleStreak, account.rests.all, tx.now.getTime()),
      });
      await restAccount(
        tx,
        account,
        'all',
        restAfterThrottle(account.throttleStreak, error.details.retryAfterMs),
      );
      return true;
    case 'search_limit':
      await restAccount(tx, account, 'search', searchAllowanceReturnsAt(tx.now.getTime()) - tx.now.getTime());
      return true;
    default:
      return false;
  }
}

/** An unknown shape is seldom a passing fault, and every repeat is one more request. */
function triesAfter({ error, isFromRecording }: Failure, tries: number, { kind }: LockedJob['job']): number {
  if (error instanceof AndanteError) return error.toProblem().retryable ? tries : 1;
  // Work that is never given up, such as the inbox, goes on trying with the growing delays.
  if (isFromRecording && tries !== Infinity) return Math.min(tries, RECORDING_TRIES);
  if (!(error instanceof LinkedInError) || error.kind === 'unavailable') return tries;
  if (error.details.blame === 'operation') return 1;
  if (error.details.blame !== 'unknown') return Math.min(tries, 2);
  // A lead that fails is lost to its campaign, so it waits until other reads show where the fault lies.
  return kind === 'lead' ? tries : Math.min(tries, FAILURES_TO_REST);
}

export type Verdict = { kind: 'not_counted' } | { kind: 'try_again' } | { kind: 'give_up'; problem: Problem };

/** An account-wide wall, a rested operation or an interruption costs no try. Any other failure does, by the count in Postgres. */
export async function countFailure(
  { tx, job, account }: LockedJob,
  failure: Failure,
  { tries, waitsForOperations }: { tries: number; waitsForOperations: boolean },
): Promise<Verdict> {
  const { error, sessionVersion } = failure;
  if (error instanceof Interrupted) return { kind: 'not_counted' };
  if (error instanceof LinkedInError && account && sessionVersion !== undefined) {
    if (await holdAccount(tx, account, error, sessionVersion)) return { kind: 'not_counted' };
  }
  if (error instanceof LinkedInError && error.details.blame === 'operation' && waitsForOperations) {
    updateJob(tx, job, { awaitedOperation: error.details.operation, failures: 0, retryAt: null });
    return { kind: 'not_counted' };
  }
  const failures = job.failures + 1;
  if (failures < triesAfter(failure, tries, job)) {
    const delayMs = Math.min(FIRST_RETRY_MS * 3 ** (failures - 1), HOUR);
    updateJob(tx, job, { failures, retryAt: new Date(tx.now.getTime() + delayMs) });
    return { kind: 'try_again' };
  }
  updateJob(tx, job, { failures: 0, retryAt: null });
  return { kind: 'give_up', problem: problemOf(error) };
}
