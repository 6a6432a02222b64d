import { updateAction } from '../../core/actions/store/actions.js';
import { AndanteError } from '../../core/errors.js';
import { isSameText, MESSAGING_PAGE, mayHaveMore, type Thread } from '../../core/inbox/messaging.js';
import {
  type Conversation,
  findConversation,
  findDirectConversation,
  saveConversation,
  updateConversation,
} from '../../core/inbox/store/conversations.js';
import { getInbox } from '../../core/inbox/store/inboxes.js';
import {
  findLastMessages,
  findOwnMessagesAfter,
  type StoredMessage,
} from '../../core/inbox/store/messages.js';
import { MINUTE } from '../../core/time.js';
import { LinkedInError } from '../../linkedin/errors.js';
import type { SentMessage } from '../../linkedin/provider.js';
import { optional } from '../../linkedin/strategies.js';
import { takeInMessages, takeInThreads } from '../inbox/news.js';
import { withLockedAccount } from '../jobs/lock.js';
import {
  type ActionContext,
  type ActionHandler,
  type Attempt,
  type Outcome,
  recipientOf,
} from './handler.js';

/** How far LinkedIn's clock is allowed to lie behind ours. */
const SKEW_MS = MINUTE;
const MOST_PAGES_BACK = 10;

/** Without the lookup, the newest conversations will do, if they reach back as far as `since`. */
async function readThreadsWith(attempt: Attempt, since: number): Promise<Thread[]> {
  const found = await optional(attempt.linkedin.threadsWith(recipientOf(attempt).memberId), ['unexpected']);
  if (found) return found;
  const { threads } = await attempt.linkedin.threadChanges(null);
  if (!mayHaveMore(threads.length) || threads.some(({ lastActivityAt }) => lastActivityAt <= since))
    return threads;
  throw new LinkedInError('unavailable', "The person's thread cannot be looked up.");
}

function storedConversation({ store, account, action }: Attempt): Promise<Conversation | undefined> {
  return action.conversationId
    ? findConversation(store.db, { id: action.conversationId })
    : findDirectConversation(store.db, account.id, action.personId ?? '');
}

/** Brings the stored thread up to date, as far back as `since`. */
async function refreshThread(attempt: Attempt, since: number): Promise<void> {
  const { linkedin, store, account, action } = attempt;
  if (!action.conversationId) {
    const threads = await readThreadsWith(attempt, since);
    await withLockedAccount(store, account.id, (context) => takeInThreads(context, threads));
  }
  const conversation = await storedConversation(attempt);
  if (!conversation) return;
  let { messages } = await linkedin.newestMessages(conversation.threadId, null);
  for (let pages = 1; ; pages++) {
    await withLockedAccount(store, account.id, (context) => takeInMessages(context, conversation, messages));
    const oldest = messages[0]?.sentAt ?? 0;
    if (!mayHaveMore(messages.length) || oldest <= since) return;
    if (pages === MOST_PAGES_BACK)
      throw new LinkedInError('unexpected', 'The thread has too many new messages to read.');
    messages = await linkedin.messagesUpTo(conversation.threadId, oldest, MESSAGING_PAGE);
  }
}

/** Stores whatever the inbox has not yet seen of the thread with the action's person. */
export async function readThreadAgain(attempt: Attempt): Promise<void> {
  const { store, account, action } = attempt;
  const { newestAt } = await getInbox(store.db, account.id);
  await refreshThread(attempt, action.laterThan?.getTime() ?? newestAt?.getTime() ?? 0);
}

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
      attachments: [],
      reactions: [],
    },
  ]);
  const own = await findOwnMessagesAfter(tx.db, {
    conversationId: conversation.id,
    actionId: action.id,
    after: new Date(sentAt),
  });
  const message = own.find(({ linkedinId }) => linkedinId === id);
  return message
    ? found(message)(context)
    : { status: 'completed', result: { conversationId: conversation.id } };
}

/** By its token, or else as the same words later than anything that the thread held before the send. */
async function findSent(attempt: Attempt): Promise<Outcome | null> {
  const { store, action } = attempt;
  const conversation = await storedConversation(attempt);
  if (!conversation || !action.laterThan) return null;
  const own = await findOwnMessagesAfter(store.db, {
    conversationId: conversation.id,
    actionId: action.id,
    after: action.laterThan,
  });
  const message =
    own.find(({ originToken }) => originToken === action.originToken) ??
    own.find(
      ({ text, sentAt }) => sentAt > (action.laterThan as Date) && isSameText(text, action.text ?? ''),
    );
  return message ? found(message) : null;
}

export const send: ActionHandler = {
  async perform(attempt, commit) {
    const { linkedin, store, action } = attempt;
    const refreshed = readThreadAgain(attempt).then(() => true);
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
    await refreshThread(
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
