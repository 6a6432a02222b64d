import { ApiError } from '../../api/contract/client.js';

/** The idempotency key of a change, which stays the same until the API is known to have used it. */
export interface Attempt {
  idempotencyKey: string;
  /** Whether a request with this key has had no response, and so may have been carried out. */
  isInDoubt: boolean;
}

export function newAttempt(): Attempt {
  return { idempotencyKey: crypto.getRandomValues(new Uint32Array(4)).join('-'), isInDoubt: false };
}

/** Whether the API failed without saying if the request was carried out. */
export function isUnanswered(error: unknown): boolean {
  return error instanceof ApiError && error.statusCode >= 500 && error.data === null;
}

export function afterFailure(before: Attempt, error: unknown): Attempt {
  if (!(error instanceof ApiError)) return before;
  const hasUsedKey = error.data !== null || ['idempotency_conflict', 'gone'].includes(error.code);
  if (hasUsedKey) return newAttempt();
  // A rejection says nothing about an earlier request whose response was lost.
  return before.isInDoubt || error.statusCode >= 500 ? { ...before, isInDoubt: true } : newAttempt();
}
