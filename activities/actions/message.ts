import type { SentAs } from '../../core/actions/inmail.js';
import { findSentMessage, linkSentMessage } from '../../core/actions/sent-message.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import {
  type Conversation,
  saveConversation,
  updateConversation,
} from '../../core/inbox/store/conversations.js';
import { findLastMessages, findOwnMessages, type StoredMessage } from '../../core/inbox/store/messages.js';
import { MINUTE } from '../../core/time.js';
import { LinkedInError } from '../../linkedin/errors.js';
import type { OutgoingMessage, SentMessage } from '../../linkedin/provider.js';
import { optional } from '../../linkedin/strategies.js';
import { takeInMessages } from '../inbox/news.js';
import {
  type ActionContext,
  type ActionHandler,
  type Attempt,
  type Commit,
  type Outcome,
  recipientOf,
} from './handler.js';
import { askHowToSend, countingItsCredit } from './inmail.js';
import {
  adoptThread,
  askForThread,
  bareThread,
  conversationsOf,
  readThreadsAgain,
  refreshThreads,
  storedConversation,
} from './threads.js';

/** How far LinkedIn's clock is allowed to lie behind ours. */
const SKEW_MS = MINUTE;

function found(message: StoredMessage): Outcome {
  return ({ tx, action }) => linkSentMessage(tx, action, message);
}

async function storeSent(
  context: ActionContext,
  { inmail, files = [] }: OutgoingMessage,
  { id, threadId, sentAt }: SentMessage,
): ReturnType<Outcome> {
  const { tx, account, action } = context;
  const facts = bareThread(threadId, sentAt, inmail !== undefined);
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
      subject: inmail?.subject ?? null,
      form: 'plain',
      sponsored: false,
      automatic: false,
      attachments: files.map(({ name, mediaType, urn }) => ({
        kind: 'file',
        name,
        mediaType,
        reference: urn,
      })),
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
 * By its token, or else as the same text later than anything that the thread held before the send. A restored database
 * does not know that it has sent, so a lead's text also counts from the lead's beginning.
 */
async function findSent(attempt: Attempt): Promise<Outcome | null> {
  const { store, action, cautious, beganAt } = attempt;
  const conversationIds = (await conversationsOf(attempt)).map(({ id }) => id);
  const after = Math.min(action.laterThan?.getTime() ?? Infinity, cautious ? beganAt.getTime() : Infinity);
  const message = await findSentMessage(store.db, action, conversationIds, after);
  return message ? found(message) : null;
}

/** Reads the threads again, and gives the outcome if they have the message already. */
async function readBeforeSending(
  attempt: Attempt,
): Promise<{ wasRead: boolean; landedLate: Outcome | null }> {
  const refreshed = readThreadsAgain(attempt).then(() => true);
  const wasRead = await (attempt.cautious || attempt.action.sends > 0 ? refreshed : optional(refreshed));
  return { wasRead: wasRead ?? false, landedLate: await findSent(attempt) };
}

interface Delivery extends Pick<OutgoingMessage, 'inmail'> {
  /** With none, it begins a thread. */
  conversation: Conversation | undefined;
  wasRead: boolean;
  sentAs?: SentAs;
}

async function deliver(
  attempt: Attempt,
  commit: Commit,
  { conversation, wasRead, inmail, sentAs }: Delivery,
): Promise<Outcome> {
  const { linkedin, store, action, files } = attempt;
  const [last] = conversation ? await findLastMessages(store.db, [conversation.id]) : [];
  const laterThan = new Date(
    Math.max(last?.sentAt.getTime() ?? 0, wasRead ? 0 : store.clock.now() - SKEW_MS),
  );
  const to = conversation ? { threadId: conversation.threadId } : { memberId: recipientOf(attempt).memberId };
  const notes = {
    conversationId: conversation?.id,
    laterThan: action.sends > 0 ? action.laterThan : laterThan,
    sentAs,
  };
  const message = { to, text: action.text ?? '', originToken: action.originToken, inmail, files };
  const sent = await linkedin.sendMessage(message, () => commit(notes));
  return (context) => storeSent(context, message, sent);
}

async function sendMessage(attempt: Attempt, commit: Commit): Promise<Outcome> {
  const { wasRead, landedLate } = await readBeforeSending(attempt);
  if (landedLate) return landedLate;
  return deliver(attempt, commit, { conversation: await storedConversation(attempt), wasRead });
}

/** LinkedIn is asked for the cost last of all, so that nothing comes between its response and the send. */
async function sendInMail(attempt: Attempt, commit: Commit, isRepeat = false): Promise<Outcome> {
  const { wasRead, landedLate } = await readBeforeSending(attempt);
  if (landedLate) return countingItsCredit(landedLate);
  const way = await askHowToSend(attempt);
  if (typeof way === 'function') return way;
  const { threadId, sentAs, isInMail } = way;
  const conversation = (await conversationsOf(attempt)).find((one) => one.threadId === threadId);
  if (threadId && !conversation) {
    // A thread that the lookup did not show may hold a reply, or this very message.
    if (isRepeat)
      throw new LinkedInError('unexpected', 'LinkedIn returned a conversation that has other people in it.');
    await adoptThread(attempt, threadId);
    return sendInMail(attempt, commit, true);
  }
  const inmail = isInMail ? attempt.action.options.inmail : undefined;
  return deliver(attempt, commit, { conversation, wasRead, inmail, sentAs });
}

const failed =
  (...problem: ConstructorParameters<typeof AndanteError>): Outcome =>
  async () => ({ status: 'failed', error: new AndanteError(...problem).toProblem() });

const NOT_CONNECTED = failed(
  'not_connected',
  'LinkedIn allows a first message only to a connection.',
  forPrograms(
    'Invite them with POST /api/connect and write once they accept, or use POST /api/inmail.',
    'Invite them, and write once they accept.',
  ),
);
const AWAITING_ANSWER = failed(
  'awaiting_answer',
  'LinkedIn allows no further message to them until they reply.',
  'Wait for their reply, or invite them.',
);

/** A message that would have begun a thread was refused, since there is one. If that can be found, the next turn sends into it. */
async function findHiddenThread(attempt: Attempt): Promise<Outcome> {
  if (attempt.action.options.inmail || (await storedConversation(attempt))) return AWAITING_ANSWER;
  await askForThread(attempt);
  return (await storedConversation(attempt)) ? async () => undefined : AWAITING_ANSWER;
}

export const messageHandler: ActionHandler = {
  perform: (attempt, commit) => (attempt.action.options.inmail ? sendInMail : sendMessage)(attempt, commit),

  async refused(attempt, { details: { code } }) {
    if (code === 'NOT_ALLOWED_PREMIUM_INMAIL_SUBSEQUENT_REPLY') return findHiddenThread(attempt);
    return code === 'RECIPIENT_NOT_FIRST_DEGREE_CONNECTION' ? NOT_CONNECTED : undefined;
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

export const markReadHandler: ActionHandler = {
  async perform(attempt, commit) {
    await attempt.linkedin.markRead((await storedConversation(attempt))?.threadId ?? '', commit);
    return async ({ tx, action }) => {
      await updateConversation(tx, action.conversationId ?? '', { unreadCount: 0 });
      return { status: 'completed' };
    };
  },
};
