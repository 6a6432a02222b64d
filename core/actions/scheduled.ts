import { AndanteError, forPrograms } from '../errors.js';
import { lockJob } from '../jobs/store/jobs.js';
import type { Hold } from '../jobs/waiting.js';
import { assertIsAhead } from '../later.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { hasNotLeft } from './action.js';
import { type ActionEnding, endAction } from './outcomes.js';
import { type Action, getAction, type NewAction } from './store/actions.js';
import { countScheduled, findAnsweredBy, findIfAnswered, findSeenThrough } from './store/scheduled.js';

/** Each is an open job, so this leaves half of an account's room for its other work. */
export const MOST_SCHEDULED = 500;

/** The caller must hold the account's lock, or two requests could both take the last place. */
export async function assertCanSchedule(tx: Tx, accountId: string, sendAt: Date): Promise<void> {
  assertIsAhead('sendAt', sendAt, tx.now, 'year');
  if ((await countScheduled(tx.db, accountId)) < MOST_SCHEDULED) return;
  throw new AndanteError(
    'conflict',
    `This account already has ${MOST_SCHEDULED} scheduled messages, which is the limit.`,
    forPrograms(
      'Find them with GET /api/actions?scheduled=true and cancel some, or use a campaign.',
      'Cancel some, or use a campaign.',
    ),
  );
}

/**
 * The time after which a message from the recipient cancels a scheduled one. It lies a little in the past, because a reply that
 * has not been synced yet is as new to the writer as one that comes tomorrow.
 */
export async function repliesCountFrom(
  tx: Tx,
  recipient: Pick<NewAction, 'accountId' | 'personId' | 'conversationId'>,
): Promise<Date> {
  return (await findSeenThrough(tx.db, recipient)) ?? tx.now;
}

export function holdUntilDue({ sendAt }: Pick<Action, 'sendAt'>, now: Date): Hold | undefined {
  return sendAt && sendAt > now ? { reason: 'scheduled', until: sendAt.getTime() } : undefined;
}

const theyWrote = (replyId: string): ActionEnding => ({
  status: 'cancelled',
  result: { reason: 'they_wrote', replyId },
});

/** The last check. A recipient who was named by their URL may be tied to their messages only once their profile has been read. */
export async function endingIfTheyWrote(db: Db, action: Action): Promise<ActionEnding | undefined> {
  const answered = action.unlessReplyAfter && (await findIfAnswered(db, action.id));
  return answered ? theyWrote(answered.replyId) : undefined;
}

/** Cancels the scheduled messages whose recipients have written these, in the transaction that stores them. */
export async function cancelAnsweredBy(tx: Tx, messageIds: readonly string[]): Promise<void> {
  if (messageIds.length === 0) return;
  for (const { id, jobId, replyId } of await findAnsweredBy(tx.db, messageIds)) {
    await lockJob(tx, jobId);
    const action = await getAction(tx.db, id);
    if (!hasNotLeft(action)) continue;
    await endAction(tx, action, theyWrote(replyId));
    tx.announce({ type: 'action', jobId });
  }
}
