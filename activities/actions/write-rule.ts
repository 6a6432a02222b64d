import { isInDoubt } from '../../core/actions/action.js';
import { getAction, updateAction } from '../../core/actions/store/actions.js';
import { AndanteError } from '../../core/errors.js';
import { maySpendCredit, noteSentAs } from '../../core/outreach/credits.js';
import { recountContact } from '../../core/outreach/store/leads.js';
import { refundSpend } from '../../core/pacing/refund.js';
import { isDatabaseDown } from '../../core/store/connection-faults.js';
import { SECOND } from '../../core/time.js';
import { LinkedInError } from '../../linkedin/errors.js';
import { Interrupted } from '../jobs/account-session.js';
import { isAboutOneThing } from '../jobs/failures.js';
import { withAccount, withLockedJob } from '../jobs/lock.js';
import type { ActionContext, ActionHandler, Attempt, Commit, Outcome } from './handler.js';

/** A process that stalled for longer than this since its commit may have been replaced, and sends nothing. */
const COMMIT_GOES_STALE_MS = 10 * SECOND;

/** The last word before a write, given in the transaction that commits it. False stops the write. */
export type MayLeave = (context: ActionContext) => Promise<boolean>;

export function onAction<T>(
  { store, action }: Attempt,
  work: (context: ActionContext) => Promise<T>,
): Promise<T | undefined> {
  return withLockedJob(store, action.jobId, async (locked) =>
    work({ ...withAccount(locked), action: await getAction(locked.tx.db, action.id) }),
  );
}

/** Of several attempts that began from the same state, only the first to commit may send. */
async function commitIntent(
  attempt: Attempt,
  mayLeave: MayLeave,
  { sentAs, ...notes }: Parameters<Commit>[0] = {},
): Promise<boolean | undefined> {
  return onAction(attempt, async (context) => {
    const { tx, job, action } = context;
    if (
      action.status !== 'queued' ||
      action.sends !== attempt.action.sends ||
      action.text !== attempt.action.text ||
      job.status !== 'running' ||
      (sentAs === 'paid_inmail' && !(await maySpendCredit(tx, job, action))) ||
      !(await mayLeave(context))
    )
      return false;
    // An earlier send that seemed lost keeps its credit.
    if (sentAs && action.sentAs !== 'paid_inmail') await noteSentAs(tx, job, action, sentAs);
    await updateAction(tx, action, {
      ...notes,
      status: 'sending',
      sends: action.sends + 1,
      firstSentAt: action.sends > 0 ? action.firstSentAt : tx.now,
      performedAt: tx.now,
      looks: [],
      lookedAt: tx.now,
    });
    return true;
  });
}

async function retractIntent(attempt: Attempt): Promise<void> {
  await onAction(attempt, async ({ tx, job, action }) => {
    const isStillOurs = action.sends === attempt.action.sends + 1 && isInDoubt(action);
    if (!isStillOurs) return;
    const { sends, performedAt } = attempt.action;
    await updateAction(tx, action, { status: 'queued', sends, performedAt });
    await noteSentAs(tx, job, action, attempt.action.sentAs);
    if (action.sends > 0) return;
    await refundSpend(tx, action.accountId, action.id);
    if (action.stepId) await recountContact(tx, action.jobId);
  });
}

function refusal({ message }: LinkedInError): Outcome {
  return async () => ({
    status: 'failed',
    error: new AndanteError(
      'linkedin_refused',
      message,
      'Check in a browser that LinkedIn allows the account to do this.',
    ).toProblem(),
  });
}

const leftInDoubt: Outcome = async ({ tx, action }) => {
  if (action.status === 'sending') await updateAction(tx, action, { status: 'verifying', lookedAt: tx.now });
  return undefined;
};

/** Chrome repeats a request by itself when a kept connection breaks, so what was refused may be the repeat. */
async function lookBehindRefusal(
  { look }: ActionHandler,
  attempt: Attempt,
): Promise<Outcome | null | undefined> {
  if (attempt.account.transport === 'direct' || !look) return null;
  return look({ ...attempt, action: await getAction(attempt.store.db, attempt.action.id) });
}

/**
 * Tries an action once. Its intent is committed before the request leaves, and taken back only if
 * it is certain that nothing happened. Any other end, a crash included, leaves it to be looked for.
 */
export async function attemptOnce(
  handler: ActionHandler,
  attempt: Attempt,
  mayLeave: MayLeave,
): Promise<Outcome> {
  let committedAt: number | undefined;
  const commit: Commit = async (notes) => {
    const startedAt = performance.now();
    if (committedAt === undefined && !(await commitIntent(attempt, mayLeave, notes))) throw new Interrupted();
    committedAt ??= startedAt;
    if (performance.now() - committedAt > COMMIT_GOES_STALE_MS) throw new Interrupted();
  };
  let outcome: Outcome;
  try {
    outcome = await handler.perform(attempt, commit);
  } catch (error) {
    if (committedAt === undefined || isDatabaseDown(error)) throw error;
    const didNothing =
      error instanceof Interrupted || (error instanceof LinkedInError && error.kind !== 'unclear');
    if (!didNothing) return leftInDoubt;
    const wasRefused = error instanceof LinkedInError && ['refused', 'unexpected'].includes(error.kind);
    const taken = wasRefused && (await lookBehindRefusal(handler, attempt));
    if (taken) return taken;
    await retractIntent(attempt);
    if (!wasRefused) throw error;
    return (await handler.refused?.(attempt, error)) ?? refusal(error);
  }
  if (committedAt === undefined || !handler.needsLook) return outcome;
  return (await handler.look?.(attempt)) ?? leftInDoubt;
}

/** Looks once for a write whose result was unclear, and notes a look that missed it. */
export async function lookOnce(
  look: (attempt: Attempt) => Promise<Outcome | null>,
  attempt: Attempt,
): Promise<Outcome> {
  let wasReadable = true;
  try {
    const outcome = await look(attempt);
    if (outcome) return outcome;
  } catch (error) {
    if (!isAboutOneThing(error)) throw error;
    wasReadable = false;
  }
  return async ({ tx, action }) => {
    if (!isInDoubt(action)) return undefined;
    await updateAction(tx, action, {
      status: 'verifying',
      looks: [...action.looks, wasReadable],
      lookedAt: tx.now,
    });
    return undefined;
  };
}
