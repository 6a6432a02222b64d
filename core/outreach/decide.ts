import { getAccount } from '../accounts/store/accounts.js';
import { longestText } from '../actions/action.js';
import { askAgainIfOvertaken } from '../actions/ask-again.js';
import { endAction } from '../actions/outcomes.js';
import { type Action, getAction, updateAction } from '../actions/store/actions.js';
import { draftOf } from '../actions/words.js';
import { AndanteError, forPrograms } from '../errors.js';
import { lockJob } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';
import { assertNoErasedMark, assertNoPlaceholder } from '../wording/placeholders.js';
import { isOutdated, keepRewrite } from './approvals.js';
import type { ApproversWords } from './texts/rewrites.js';

export interface Decision extends ApproversWords {
  decision: 'approve' | 'reject';
  decidedBy: string | null;
  asTyped?: boolean;
}

function noLongerWaits({ id }: Action): AndanteError {
  return new AndanteError(
    'conflict',
    'The action no longer waits for approval, or its text or conversation has changed since.',
    forPrograms(
      `GET /api/actions/${id} shows its status. GET /api/approvals lists a changed text under a new id.`,
      'If its text has changed, the new one is listed for approval.',
      'approvals',
    ),
  );
}

/** Returns only what the approver changed. A text that is all spaces counts as empty. */
function changedWords(action: Action, { text: given, subject }: ApproversWords): ApproversWords {
  const text = given?.trim() === '' ? null : given;
  return {
    ...(text !== undefined && text !== action.text && { text }),
    ...(subject !== undefined && subject !== (action.options.inmail?.subject ?? null) && { subject }),
  };
}

async function assertCanBeSent(
  tx: Tx,
  action: Action,
  changed: ApproversWords,
  asTyped: boolean | undefined,
): Promise<void> {
  const { text = action.text, subject = action.options.inmail?.subject } = changed;
  assertNoErasedMark(text, 'text');
  assertNoErasedMark(subject, 'subject');
  assertNoPlaceholder(changed.text, asTyped);
  if (changed.subject && !action.options.inmail)
    throw new AndanteError(
      'invalid_request',
      'Only an InMail has a subject.',
      forPrograms('Leave `subject` out.'),
    );
  assertNoPlaceholder(changed.subject, asTyped, 'subject');
  if (changed.text === null && action.type !== 'connect')
    throw new AndanteError(
      'invalid_request',
      'The text is empty, and only an invitation can go without one.',
      'Write a text, or reject it.',
    );
  const longest = longestText(action, await getAccount(tx.db, action.accountId));
  if (text && text.length > longest)
    throw new AndanteError(
      'invalid_request',
      `The text has ${text.length} characters, and the limit for this action is ${longest}.`,
      'Shorten it.',
    );
}

/**
 * Approves or rejects an action, if it is still what the approver saw. The refusal of an outdated one is returned and not thrown,
 * so that the transaction commits and wakes the lead to draft it anew.
 */
export async function decide(tx: Tx, seen: Action, given: Decision): Promise<AndanteError | undefined> {
  const { decision, decidedBy, asTyped } = given;
  const job = await lockJob(tx, seen.jobId);
  const action = await getAction(tx.db, seen.id);
  if (action.status !== 'awaiting_approval') return noLongerWaits(action);
  tx.announce({ type: 'action', jobId: job.id });
  if (decision === 'approve') await askAgainIfOvertaken(tx, action);
  if (action.endedAt || (await isOutdated(tx, job, action))) return noLongerWaits(action);
  await updateAction(tx, action, { decidedBy });
  if (decision === 'reject') {
    await endAction(tx, action, { status: 'cancelled' });
    return undefined;
  }

  const changed = changedWords(action, given);
  await assertCanBeSent(tx, action, changed, asTyped);
  await keepRewrite(tx, job, action, changed);
  const { options } = action;
  const { text = action.text, subject = options.inmail?.subject } = changed;
  const inmail = options.inmail && { ...options.inmail, subject };
  await updateAction(tx, action, {
    status: 'queued',
    text,
    variant: text === null ? null : action.variant,
    options: JSON.stringify({ ...options, inmail, settledText: true, draft: draftOf(action) }),
  });
  return undefined;
}
