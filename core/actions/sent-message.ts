import { isSameText } from '../inbox/messaging.js';
import { findOwnMessages, type StoredMessage } from '../inbox/store/messages.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import type { ActionEnding } from './outcomes.js';
import { type Action, updateAction } from './store/actions.js';

/** Finds an action's message among the stored ones: by its token, or else as the same text later than `after`. */
export async function findSentMessage(
  db: Db,
  action: Action,
  conversationIds: readonly string[],
  after: number,
): Promise<StoredMessage | undefined> {
  const own = await findOwnMessages(db, conversationIds, action, after);
  return (
    own.find(({ originToken }) => originToken === action.originToken) ??
    own.find(({ text, sentAt }) => sentAt.getTime() > after && isSameText(text, action.text ?? ''))
  );
}

/** Ties an action to the message that it sent, and returns how the action ends. */
export async function linkSentMessage(
  tx: Tx,
  action: Action,
  { id, conversationId, sentAt }: StoredMessage,
): Promise<ActionEnding> {
  await updateAction(tx, action, { conversationId });
  return {
    status: 'completed',
    at: sentAt,
    result: { conversationId, messageId: id, sentAt, ...(action.sentAs && { sentAs: action.sentAs }) },
  };
}
