import { expireSession, restAccount } from '../../core/accounts/sessions.js';
import { type Account, updateAccount } from '../../core/accounts/store/accounts.js';
import { AndanteError, type Problem } from '../../core/errors.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { restAfterThrottle } from '../../core/pacing/rhythm.js';
import type { Tx } from '../../core/store/store.js';
import { DAY, HOUR, SECOND } from '../../core/time.js';
import { ABOUT_ONE_THING, LinkedInError } from '../../linkedin/errors.js';
import { Interrupted } from './account-session.js';
import type { LockedJob } from './lock.js';

const FIRST_RETRY_MS = 10 * SECOND;
/** With the growing delays, a step is tried for about three hours. */
export const PATIENT_TRIES = 9;

export interface Failure {
  error: unknown;
  /** Of the cookies that the last request carried, if there was one. */
  sessionVersion?: number;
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
        'Check the request. If LinkedIn has retired an id, give a current one in ANDANTE_LINKEDIN_IDS.',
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
      updateAccount(tx, account, { throttleStreak: account.throttleStreak + 1 });
      restAccount(tx, account, 'all', restAfterThrottle(account.throttleStreak, error.details.retryAfterMs));
      return true;
    case 'search_limit':
      restAccount(tx, account, 'search', DAY);
      return true;
    default:
      return false;
  }
}

/** An account-wide wall or an interruption costs no try. Any other failure does, by the count in Postgres. */
export async function countFailure(
  { tx, job, account }: LockedJob,
  { error, sessionVersion }: Failure,
  tries: number,
): Promise<'not_counted' | 'try_again' | { problem: Problem }> {
  if (error instanceof Interrupted) return 'not_counted';
  if (error instanceof LinkedInError && account && sessionVersion !== undefined) {
    if (await holdAccount(tx, account, error, sessionVersion)) return 'not_counted';
  }
  const failures = job.failures + 1;
  // An unknown shape is seldom a passing fault, and every repeat is one more request.
  const isOdd = error instanceof LinkedInError && error.kind !== 'unavailable';
  const isFinal = error instanceof AndanteError && !error.toProblem().retryable;
  if (!isFinal && failures < (isOdd ? Math.min(tries, 2) : tries)) {
    const delayMs = Math.min(FIRST_RETRY_MS * 3 ** (failures - 1), HOUR);
    updateJob(tx, job, { failures, retryAt: new Date(tx.now.getTime() + delayMs) });
    return 'try_again';
  }
  updateJob(tx, job, { failures: 0, retryAt: null });
  return { problem: problemOf(error) };
}
