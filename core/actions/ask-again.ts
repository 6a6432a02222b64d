import { randomUUID } from 'node:crypto';
import { createJob } from '../jobs/start.js';
import { type Job, lockJob } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';
import { hasNotLeft } from './action.js';
import { endAction, requestApproval } from './outcomes.js';
import { type Action, createAction, getAction } from './store/actions.js';
import { findDraftsOvertakenBy, findIfOvertaken } from './store/approvals.js';

async function replace(tx: Tx, old: Action, afterMessageSeq: number): Promise<void> {
  const { tenantId, accountId, type, personId, conversationId, text, originToken, createdBy, keyId } = old;
  const id = randomUUID();
  await endAction(tx, old, { status: 'cancelled', result: { replacedBy: id } });
  await createJob(tx, {
    id,
    tenantId,
    accountId,
    kind: 'action',
    input: {},
    emitsEndEvent: false,
    summary: `One action: ${type}`,
    isReplacement: true,
  });
  const action = await createAction(tx, {
    id,
    jobId: id,
    tenantId,
    accountId,
    type,
    personId,
    conversationId,
    text,
    originToken,
    createdBy,
    keyId,
    sendAt: old.sendAt,
    unlessReplyAfter: old.unlessReplyAfter,
    options: { ...old.options, settledText: undefined, afterMessageSeq },
  });
  await requestApproval(tx, action, null);
}

/**
 * An approval is of a text in its conversation as that stood. So each draft that these messages have overtaken, approved or not, is
 * replaced by a new one, in the transaction that stores them. A campaign's lead needs none of this, since a message ends or holds it.
 */
export async function askAgainAfter(tx: Tx, messageIds: readonly string[]): Promise<void> {
  if (messageIds.length === 0) return;
  for (const { id, jobId, lastMessageSeq } of await findDraftsOvertakenBy(tx.db, messageIds)) {
    await lockJob(tx, jobId);
    const action = await getAction(tx.db, id);
    if (!hasNotLeft(action)) continue;
    await replace(tx, action, lastMessageSeq);
    tx.announce({ type: 'action', jobId });
  }
}

/**
 * The last check, at the approval and before the send. A draft that names someone by their URL is found to belong to a
 * conversation only once their profile has been read. The caller must hold the lock of the action's job.
 */
export async function askAgainIfOvertaken(tx: Tx, action: Action): Promise<void> {
  if (action.stepId || (action.status !== 'awaiting_approval' && !action.options.settledText)) return;
  const overtaken = await findIfOvertaken(tx.db, action);
  if (overtaken) await replace(tx, action, overtaken.lastMessageSeq);
}

/** The action that now stands for this one, with its job locked. Whoever asked for a draft may know only its first id. */
export async function lockLatestOf(tx: Tx, seen: Pick<Action, 'id' | 'jobId'>): Promise<[Job, Action]> {
  const job = await lockJob(tx, seen.jobId);
  const action = await getAction(tx.db, seen.id);
  const id = action.result?.replacedBy;
  return typeof id === 'string' ? lockLatestOf(tx, { id, jobId: id }) : [job, action];
}
