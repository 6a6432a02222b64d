const STATUS_BY_CODE = {
  invalid_request: 400,
  invalid_address: 400,
  invalid_cookies: 400,
  invalid_file: 400,
  no_profile_column: 400,
  account_required: 400,
  address_not_allowed: 400,
  unauthorized: 401,
  forbidden: 403,
  not_found: 404,
  profile_not_accessible: 404,
  conflict: 409,
  stale_version: 409,
  idempotency_conflict: 409,
  different_member: 409,
  session_expired: 409,
  cancelled: 409,
  terminated: 409,
  already_pending: 409,
  already_connected: 409,
  not_connected: 409,
  email_required: 409,
  wrong_recipient: 409,
  note_limit: 409,
  needs_credit: 409,
  no_inmail: 409,
  awaiting_answer: 409,
  do_not_contact: 409,
  unknown_author: 409,
  erased: 410,
  gone: 410,
  no_sales_navigator: 403,
  linkedin_refused: 422,
  too_large: 413,
  unsupported_media_type: 415,
  rate_limited: 429,
  search_limit: 429,
  internal: 500,
  linkedin_unavailable: 502,
  linkedin_unexpected: 502,
  unavailable: 503,
} as const;

export type ErrorCode = keyof typeof STATUS_BY_CODE;

const RETRYABLE: ReadonlySet<ErrorCode> = new Set(['rate_limited', 'linkedin_unavailable', 'unavailable']);

export const HINT_PAGES = [
  'accounts',
  'approvals',
  'do-not-contact',
  'inbox',
  'operations',
  'people',
] as const;

/** The fix for a person at a screen, who has no use for a route, a header or a field's name. */
export interface Hint {
  /** Null if there is nothing to tell them beyond the cause. */
  text: string | null;
  /** The dashboard's page on which it is done. */
  page?: (typeof HINT_PAGES)[number];
}

/** A fix that suits everyone, or one for programs with another for people. */
export type Fix = string | { action: string; hint: Hint };

export function forPrograms(action: string, text: string | null = null, page?: Hint['page']): Fix {
  return { action, hint: { text, ...(page && { page }) } };
}

export function fixOf({ action, hint }: Pick<Problem, 'action' | 'hint'>): Fix {
  return hint ? { action, hint } : action;
}

/** An error as users see it: in replies, in a failed job and in events. */
export interface Problem {
  message: string;
  code: ErrorCode;
  statusCode: number;
  retryable: boolean;
  action: string;
  hint?: Hint;
  choices?: Choice[];
}

/** One of the things that an unclear name may have meant. */
export interface Choice {
  id: string;
  name: string;
  detail?: string | null;
}

/** What to tell a person beside each field at fault, by the field's path in the request, such as `steps.0.note`. */
export type FieldFaults = Record<string, string>;

/** A refusal that a user can act on: `message` names the cause and `action` the fix. */
export class AndanteError extends Error {
  override readonly name = 'AndanteError';
  readonly action: string;
  readonly hint?: Hint;

  constructor(
    readonly code: ErrorCode,
    message: string,
    fix: Fix,
    readonly fields?: FieldFaults,
    readonly choices?: Choice[],
  ) {
    super(message);
    this.action = typeof fix === 'string' ? fix : fix.action;
    this.hint = typeof fix === 'string' ? undefined : fix.hint;
  }

  /** The same refusal, blamed on one field of the request. */
  at(field: string, words = this.message): AndanteError {
    return new AndanteError(this.code, this.message, fixOf(this), { [field]: words });
  }

  toProblem(): Problem {
    const { message, code, action, hint, choices } = this;
    return {
      message,
      code,
      statusCode: STATUS_BY_CODE[code],
      retryable: RETRYABLE.has(code),
      action,
      ...(hint && { hint }),
      ...(choices && { choices }),
    };
  }
}

export function notFound(thing: string, listRoute: string): AndanteError {
  return new AndanteError(
    'not_found',
    `There is no such ${thing}.`,
    forPrograms(`Find its id with GET ${listRoute}.`),
  );
}

/** Rejects a request that gives none or several of some alternative fields. `form` is what a form shows instead. */
export function assertExactlyOne(
  values: unknown[],
  names: string,
  form?: { field: string; text: string },
): void {
  if (values.filter(Boolean).length === 1) return;
  const action = 'Give exactly one of them.';
  throw new AndanteError(
    'invalid_request',
    `The request needs either ${names}.`,
    form ? forPrograms(action, form.text) : action,
    form && { [form.field]: form.text },
  );
}

export class ConfigError extends Error {
  override readonly name = 'ConfigError';
}
