import type { Operation } from '../core/operations/operations.js';

/** Each kind is named for what the caller must do next. */
export type FailureKind =
  /** The cookies no longer work: the account stops until its owner gives new ones. */
  | 'signed_out'
  /** A challenge or restriction that only the owner can clear: the account stops. */
  | 'checkpoint'
  /** 429 or 999: the whole account rests. */
  | 'throttled'
  /** The monthly search allowance is used up: searches rest, other work goes on. */
  | 'search_limit'
  /** This one thing is missing or hidden: pass over it. */
  | 'not_accessible'
  /** Network, proxy or 5xx, after the client's own repeats: try again later. */
  | 'unavailable'
  /** Every strategy was refused or responded in an unknown shape: store nothing. */
  | 'unexpected'
  /** A write that LinkedIn clearly turned down: its code says what to do. */
  | 'refused'
  /** A write that may or may not have been done: read before anything is sent again. */
  | 'unclear';

interface Details {
  retryAfterMs?: number;
  code?: string;
  status?: number;
  /** LinkedIn says that it has no such thing. */
  isMissing?: boolean;
  neverLeft?: boolean;
  /** Set if no strategy of this operation worked. */
  operation?: Operation;
  /** Whether the operation is rested, the cause lies with the one thing asked for, or it is too soon to tell. */
  blame?: 'operation' | 'subject' | 'unknown';
}

/** Its message may reach logs and Temporal histories, so it holds no name, URL or cookie. */
export class LinkedInError extends Error {
  override readonly name = 'LinkedInError';

  constructor(
    readonly kind: FailureKind,
    message: string,
    readonly details: Details = {},
  ) {
    super(message);
  }
}

export const ABOUT_ONE_THING: readonly FailureKind[] = ['unexpected', 'unavailable', 'not_accessible'];
