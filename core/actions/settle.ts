import { AndanteError } from '../errors.js';
import type { Conversation } from '../inbox/store/conversations.js';
import { hasEnded } from '../jobs/job.js';
import { lockJob } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';
import type { Settlement } from './action.js';
import { type ActionEnding, endAction } from './outcomes.js';
import { findSentMessage, linkSentMessage } from './sent-message.js';
import {
  type Action,
  findUnconfirmedInvitations,
  findUnsettledMessages,
  getAction,
  updateAction,
} from './store/actions.js';

// A write that may have arrived is settled by its owner, or by a sync that shows it.

const ENDINGS: Record<Exclude<Settlement, 'retry'>, ActionEnding> = {
  sent: { status: 'completed', result: { settledByOwner: true } },
  not_sent: {
    status: 'failed',
    error: new AndanteError(
      'cancelled',
      'A user marked it as not sent.',
      'Send it again if you still want to.',
    ).toProblem(),
  },
};

/** A direct message that is unconfirmed also holds the leads of its recipient. */
function announceSettled(tx: Tx, { jobId, type, stepId, personId }: Action): void {
  tx.announce({ type: 'action', jobId });
  if (type === 'send' && !stepId && personId) tx.announce({ type: 'people', personIds: [personId] });
}

/** Carries out the owner's decision, or changes nothing and returns the reason why it cannot. */
export async function settleByOwner(
  tx: Tx,
  { id, jobId }: Action,
  settlement: Settlement,
): Promise<AndanteError | undefined> {
  const job = await lockJob(tx, jobId);
  const action = await getAction(tx.db, id);
  if (action.status !== 'unconfirmed')
    return new AndanteError(
      'conflict',
      `The action is ${action.status}, not unconfirmed.`,
      'There is nothing to settle.',
    );
  if (settlement === 'retry' && hasEnded(job))
    return new AndanteError(
      'conflict',
      "The action's job has ended.",
      'Settle it as not_sent, and send it as a new action.',
    );
  if (settlement === 'retry') await updateAction(tx, action, { status: 'queued' });
  else await endAction(tx, action, ENDINGS[settlement]);
  announceSettled(tx, action);
  return undefined;
}

async function settleAsShown(
  tx: Tx,
  { id, jobId }: Action,
  endingOf: (action: Action) => Promise<ActionEnding> | ActionEnding,
): Promise<void> {
  await lockJob(tx, jobId);
  const action = await getAction(tx.db, id);
  if (action.endedAt) return;
  await endAction(tx, action, await endingOf(action));
  announceSettled(tx, action);
}

/** Completes the sends whose messages a conversation now holds. The caller must hold the account's lock. */
export async function settleShownMessages(tx: Tx, conversation: Conversation): Promise<void> {
  for (const unsettled of await findUnsettledMessages(tx.db, conversation)) {
    const after = unsettled.laterThan?.getTime() ?? Infinity;
    const message = await findSentMessage(tx.db, unsettled, [conversation.id], after);
    if (message) await settleAsShown(tx, unsettled, (action) => linkSentMessage(tx, action, message));
  }
}

/** Completes the invitations that LinkedIn now lists, which are given as LinkedIn's id for each person. */
export async function settleShownInvitations(
  tx: Tx,
  accountId: string,
  listed: ReadonlyMap<string, string>,
): Promise<void> {
  if (listed.size === 0) return;
  for (const unsettled of await findUnconfirmedInvitations(tx.db, accountId, [...listed.keys()]))
    await settleAsShown(tx, unsettled, ({ personId }) => ({
      status: 'completed',
      result: { invitationId: listed.get(personId ?? '') },
    }));
}
