import { updateAction } from '../../core/actions/store/actions.js';
import { AndanteError } from '../../core/errors.js';
import { isSameText } from '../../core/inbox/messaging.js';
import { saveConversation, updateConversation } from '../../core/inbox/store/conversations.js';
import { findLastMessages, findOwnMessages, type StoredMessage } from '../../core/inbox/store/messages.js';
import { MINUTE } from '../../core/time.js';
import type { SentMessage } from '../../linkedin/provider.js';
import { optional } from '../../linkedin/strategies.js';
import { takeInMessages } from '../inbox/news.js';
import {
  type ActionContext,
  type ActionHandler,
  type Attempt,
  type Outcome,
  recipientOf,
} from './handler.js';
import { conversationsOf, readThreadsAgain, refreshThreads, storedConversation } from './threads.js';

/** How far LinkedIn's clock is allowed to lie behind ours. */
const SKEW_MS = MINUTE;
function found({ id, conversationId, sentAt }: StoredMessage): Outcome {
  return async ({ tx, action }) => {
    await updateAction(tx, action, { conversationId });
    return { status: 'completed', result: { conversationId, messageId: id, sentAt } };
  };
}

async function storeSent(context: ActionContext, { id, threadId, sentAt }: SentMessage): ReturnType<Outcome> {
  const { tx, account, action } = context;
  const facts = {
    threadId,
    title: null,
    group: false,
    inmail: false,
    sponsored: false,
    archived: false,
    canReply: true,
    unreadCount: 0,
    lastActivityAt: sentAt,
  };
  const conversation = await saveConversation(
    tx,
    account,
    facts,
    action.personId ? [action.personId] : [],
    'never',
  );
  if (conversation.lastActivityAt.getTime() < sentAt)
    await updateConversation(tx, conversation.id, { lastActivityAt: new Date(sentAt), unreadCount: 0 });
  const { originToken, text } = action;
  await takeInMessages(context, conversation, [
    {
      id,
      sentAt,
      originToken,
      text: text ?? '',
      direction: 'out',
      senderId: null,
      subject: null,
      form: 'plain',
      sponsored: false,
      automatic: false,
      attachments: [],
      reactions: [],
    },
  ]);
  const own = await findOwnMessages(tx.db, [conversation.id], action, sentAt);
  const message = own.find(({ linkedinId }) => linkedinId === id);
  return message
    ? found(message)(context)
    : { status: 'completed', result: { conversationId: conversation.id } };
}

/**
 * By its token, or else as the same words later than anything that the thread held before the send. A restored database
 * does not know that it has sent, so a lead's words also count from the lead's beginning.
 */
async function findSent(attempt: Attempt): Promise<Outcome | null> {
  const { store, action, cautious, beganAt } = attempt;
  const conversationIds = (await conversationsOf(attempt)).map(({ id }) => id);
  const after = Math.min(action.laterThan?.getTime() ?? Infinity, cautious ? beganAt.getTime() : Infinity);
  const own = await findOwnMessages(store.db, conversationIds, action, after);
  const message =
    own.find(({ originToken }) => originToken === action.originToken) ??
    own.find(({ text, sentAt }) => sentAt.getTime() > after && isSameText(text, action.text ?? ''));
  return message ? found(message) : null;
}

export const send: ActionHandler = {
  async perform(attempt, commit) {
    const { linkedin, store, action } = attempt;
    const refreshed = readThreadsAgain(attempt).then(() => true);
    const wasRead = await (attempt.cautious || action.sends > 0 ? refreshed : optional(refreshed));
    const landedLate = await findSent(attempt);
    if (landedLate) return landedLate;

    const conversation = await storedConversation(attempt);
    const [last] = conversation ? await findLastMessages(store.db, [conversation.id]) : [];
    const laterThan = new Date(
      Math.max(last?.sentAt.getTime() ?? 0, wasRead ? 0 : store.clock.now() - SKEW_MS),
    );
    const to = conversation
      ? { threadId: conversation.threadId }
      : { memberId: recipientOf(attempt).memberId };
    const notes = {
      conversationId: conversation?.id,
      laterThan: action.sends > 0 ? action.laterThan : laterThan,
    };
    const sent = await linkedin.sendMessage(
      { to, text: action.text ?? '', originToken: action.originToken },
      () => commit(notes),
    );
    return (context) => storeSent(context, sent);
  },

  async refused(_attempt, { details }) {
    if (details.code !== 'RECIPIENT_NOT_FIRST_DEGREE_CONNECTION') return undefined;
    const error = new AndanteError(
      'not_connected',
      'LinkedIn takes a first message only to a connection.',
      'Invite them with POST /api/connect, and write once they accept.',
    );
    return async () => ({ status: 'failed', error: error.toProblem() });
  },

  async look(attempt) {
    const synced = await findSent(attempt);
    if (synced) return synced;
    await refreshThreads(
      attempt,
      Math.max(
        attempt.action.laterThan?.getTime() ?? 0,
        (attempt.action.firstSentAt?.getTime() ?? 0) - SKEW_MS,
      ),
    );
    return findSent(attempt);
  },
};

export const read: ActionHandler = {
  async perform(attempt, commit) {
    await attempt.linkedin.markRead((await storedConversation(attempt))?.threadId ?? '', commit);
    return async ({ tx, action }) => {
      await updateConversation(tx, action.conversationId ?? '', { unreadCount: 0 });
      return { status: 'completed' };
    };
  },
};
