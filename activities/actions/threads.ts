import { MESSAGING_PAGE, mayHaveMore, type Thread } from '../../core/inbox/messaging.js';
import {
  type Conversation,
  findConversation,
  findDirectConversation,
  findDirectConversations,
  findParticipants,
} from '../../core/inbox/store/conversations.js';
import { getInbox } from '../../core/inbox/store/inboxes.js';
import { LinkedInError } from '../../linkedin/errors.js';
import { optional } from '../../linkedin/strategies.js';
import { takeInMessages, takeInThreads } from '../inbox/news.js';
import { withLockedAccount } from '../jobs/lock.js';
import type { Attempt } from './handler.js';

const MOST_PAGES_BACK = 10;

/** Where its message belongs. */
export function storedConversation({ store, account, action }: Attempt): Promise<Conversation | undefined> {
  return action.conversationId
    ? findConversation(store.db, { id: action.conversationId })
    : findDirectConversation(store.db, account.id, action.personId ?? '');
}

/** Without the lookup, the newest conversations will do, if they reach back as far as `since`. */
async function readThreadsWith({ linkedin }: Attempt, memberId: string, since: number): Promise<Thread[]> {
  const found = await optional(linkedin.threadsWith(memberId), ['unexpected']);
  if (found) return found;
  const { threads } = await linkedin.threadChanges(null);
  if (!mayHaveMore(threads.length) || threads.some(({ lastActivityAt }) => lastActivityAt <= since))
    return threads;
  throw new LinkedInError('unavailable', "The person's thread cannot be looked up.");
}

async function readMessages(
  { linkedin, store, account }: Attempt,
  conversation: Conversation,
  since: number,
): Promise<void> {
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

/** Every conversation of the attempt's account in which its message, or an answer from its person, could lie. */
export async function conversationsOf({ store: { db }, account, action }: Attempt): Promise<Conversation[]> {
  const own = action.conversationId
    ? await findConversation(db, { id: action.conversationId, accountId: account.id })
    : undefined;
  const direct = action.personId ? await findDirectConversations(db, account.id, action.personId) : [];
  return own && !direct.some(({ id }) => id === own.id) ? [own, ...direct] : direct;
}

/** Brings those conversations up to date, as far back as `since`. A person can open a new one at any time, and a group can gain members. */
export async function refreshThreads(attempt: Attempt, since: number): Promise<void> {
  const { store, account, action, person } = attempt;
  const [member] = person ? [person] : await findParticipants(store.db, [action.conversationId ?? '']);
  if (member?.memberId) {
    const threads = await readThreadsWith(attempt, member.memberId, since);
    await withLockedAccount(store, account.id, (context) => takeInThreads(context, threads));
  }
  for (const conversation of await conversationsOf(attempt)) await readMessages(attempt, conversation, since);
}

/** Stores whatever the inbox has not yet seen of them. */
export async function readThreadsAgain(attempt: Attempt): Promise<void> {
  const { store, account, action } = attempt;
  const { newestAt } = await getInbox(store.db, account.id);
  await refreshThreads(attempt, Math.min(action.laterThan?.getTime() ?? Infinity, newestAt?.getTime() ?? 0));
}
