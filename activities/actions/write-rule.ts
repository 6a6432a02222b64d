import { afterLooks, MOST_SENDS } from '../../core/actions/action.js';
import type { ActionEnding } from '../../core/actions/outcomes.js';
import { leaveToOwner } from '../../core/actions/outcomes.js';
import { getAction, updateAction } from '../../core/actions/store/actions.js';
import { AndanteError } from '../../core/errors.js';
import { refundSpend } from '../../core/pacing/store/ledger.js';
import { isDatabaseDown } from '../../core/store/database.js';
import { SECOND } from '../../core/time.js';
import { LinkedInError } from '../../linkedin/errors.js';
import { Interrupted } from '../engine/account-session.js';
import { isAboutOneThing } from '../engine/failures.js';
import { withLockedJob } from '../engine/plan.js';
import { withAccount } from '../engine/task.js';
import type { ActionContext, Commit, Deed, Outcome, Scene } from './deed.js';

/** A process that stalled for longer than this since its commit may have been replaced, and sends nothing. */
const COMMIT_GOES_STALE_MS = 10 * SECOND;

const NEVER_ARRIVED: ActionEnding = {
  status: 'failed',
  error: new AndanteError(
    'linkedin_unavailable',
    `It was sent ${MOST_SENDS} times with no clear answer, and LinkedIn does not have it.`,
    'Try again later.',
  ).toProblem(),
};

/** The last word before a write, given in the transaction that commits it. False stops the write. */
export type MayLeave = (context: ActionContext) => Promise<boolean>;

function onAction<T>(
  { store, action }: Scene,
  work: (context: ActionContext) => Promise<T>,
): Promise<T | undefined> {
  return withLockedJob(store, action.jobId, async (locked) =>
    work({ ...withAccount(locked), action: await getAction(locked.tx.db, action.id) }),
  );
}

/** Of several attempts that began from the same state, only the first to commit may send. */
async function commitIntent(
  scene: Scene,
  mayLeave: MayLeave,
  notes: Parameters<Commit>[0],
): Promise<boolean | undefined> {
  return onAction(scene, async (context) => {
    const { tx, job, action } = context;
    if (
      action.status !== 'queued' ||
      action.sends !== scene.action.sends ||
      job.status !== 'running' ||
      !(await mayLeave(context))
    )
      return false;
    await updateAction(tx, action, {
      ...notes,
      status: 'sending',
      sends: action.sends + 1,
      firstSentAt: action.sends > 0 ? action.firstSentAt : tx.now,
      looks: [],
      lookedAt: tx.now,
    });
    return true;
  });
}

async function retractIntent(scene: Scene): Promise<void> {
  await onAction(scene, async ({ tx, action }) => {
    const isStillOurs =
      action.sends === scene.action.sends + 1 && ['sending', 'verifying'].includes(action.status);
    if (!isStillOurs) return;
    await updateAction(tx, action, { status: 'queued', sends: scene.action.sends });
    if (action.sends === 0) await refundSpend(tx, action.accountId, action.id);
  });
}

function refusal({ message }: LinkedInError): Outcome {
  return async () => ({
    status: 'failed',
    error: new AndanteError(
      'linkedin_refused',
      message,
      'Check in a browser that the account may do this.',
    ).toProblem(),
  });
}

/** Chrome repeats a request by itself when a kept connection breaks, so what was refused may be the repeat. */
async function lookBehindRefusal({ look }: Deed, scene: Scene): Promise<Outcome | null | undefined> {
  if (scene.account.transport === 'direct' || typeof look !== 'function') return null;
  return look({ ...scene, action: await getAction(scene.store.db, scene.action.id) });
}

/**
 * Tries an action once. Its intent is committed before the request leaves, and taken back only if
 * it is certain that nothing happened. Any other end, a crash included, leaves it to be looked for.
 */
export async function attemptOnce(deed: Deed, scene: Scene, mayLeave: MayLeave): Promise<Outcome> {
  let committedAt: number | undefined;
  const commit: Commit = async (notes) => {
    const startedAt = performance.now();
    if (committedAt === undefined && !(await commitIntent(scene, mayLeave, notes))) throw new Interrupted();
    committedAt ??= startedAt;
    if (performance.now() - committedAt > COMMIT_GOES_STALE_MS) throw new Interrupted();
  };
  try {
    return await deed.attempt(scene, commit);
  } catch (error) {
    if (committedAt === undefined || isDatabaseDown(error)) throw error;
    const didNothing =
      error instanceof Interrupted || (error instanceof LinkedInError && error.kind !== 'unclear');
    if (!didNothing) {
      return async ({ tx, action }) => {
        if (action.status === 'sending')
          await updateAction(tx, action, { status: 'verifying', lookedAt: tx.now });
        return undefined;
      };
    }
    const wasRefused = error instanceof LinkedInError && ['refused', 'unexpected'].includes(error.kind);
    const taken = wasRefused && (await lookBehindRefusal(deed, scene));
    if (taken) return taken;
    await retractIntent(scene);
    if (!wasRefused) throw error;
    return (await deed.refused?.(scene, error)) ?? refusal(error);
  }
}

export const sendAgain: Outcome = async ({ tx, action }) => {
  if (action.sends >= MOST_SENDS) return NEVER_ARRIVED;
  await updateAction(tx, action, { status: 'queued' });
  return undefined;
};

/** Looks once for a write whose result was unclear. Only a run of looks that all miss it allows another send. */
export async function lookOnce(
  look: (scene: Scene) => Promise<Outcome | null>,
  scene: Scene,
): Promise<Outcome> {
  let wasReadable = true;
  try {
    const outcome = await look(scene);
    if (outcome) return outcome;
  } catch (error) {
    if (!isAboutOneThing(error)) throw error;
    wasReadable = false;
  }
  return async (context) => {
    const { tx, action } = context;
    if (!['sending', 'verifying'].includes(action.status)) return undefined;
    await updateAction(tx, action, {
      status: 'verifying',
      looks: [...action.looks, wasReadable],
      lookedAt: tx.now,
    });
    const verdict = afterLooks(action.looks);
    if (verdict === 'unknown') await leaveToOwner(tx, action);
    return verdict === 'absent' ? sendAgain(context) : undefined;
  };
}
