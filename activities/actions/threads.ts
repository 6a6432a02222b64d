import { MESSAGING_PAGE, mayHaveMore, type Thread } from '../../core/inbox/messaging.js';
import {
  type Conversation,
  findConversation,
  findDirectConversation,
  findDirectConversations,
  findSharedGroups,
  saveConversation,
  type ThreadFacts,
} from '../../core/inbox/store/conversations.js';
import { getInbox } from '../../core/inbox/store/inboxes.js';
import { findParticipants } from '../../core/inbox/store/participants.js';
import { LinkedInError } from '../../linkedin/errors.js';
import { optional } from '../../linkedin/strategies.js';
import { takeInMessages, takeInThreads } from '../inbox/news.js';
import { withLockedAccount } from '../jobs/lock.js';
import { unlessRefused } from '../people/read-profile.js';
import type { Attempt } from './handler.js';

const MOST_PAGES_BACK = 10;
const MOST_GROUPS_READ = 10;

/** Where its message belongs. */
export function storedConversation({ store, account, action }: Attempt): Promise<Conversation | undefined> {
  return action.conversationId
    ? findConversation(store.db, { id: action.conversationId })
    : findDirectConversation(store.db, account.id, action.personId ?? '');
}

/** What stands for a thread with one person until the inbox has seen it. */
export function bareThread(threadId: string, lastActivityAt: number, inmail = false): ThreadFacts {
  const flags = { group: false, inmail, sponsored: false, archived: false, canReply: true };
  return { ...flags, threadId, title: null, unreadCount: 0, lastActivityAt };
}

/** Stores a thread with the attempt's person of which LinkedIn has given only the id. */
export function adoptThread({ store, account, person }: Attempt, threadId: string): Promise<unknown> {
  return withLockedAccount(store, account.id, ({ tx }) =>
    saveConversation(tx, account, bareThread(threadId, tx.now.getTime()), person ? [person.id] : [], 'never'),
  );
}

/** Asks the Message button on their profile, which needs no query id. False if it does not tell whether there is a thread. */
export async function askForThread(attempt: Attempt): Promise<boolean> {
  const memberId = attempt.person?.memberId;
  const options = memberId ? await optional(attempt.linkedin.composeOptions(memberId)) : null;
  if (options?.threadId) await adoptThread(attempt, options.threadId);
  return options !== null && options.type !== 'UPSELL';
}

/** Null if no id of the lookup works. An outage is thrown. */
function lookUp({ linkedin }: Attempt, memberId: string): Promise<Thread[] | null> {
  return linkedin.threadsWith(memberId).catch((error: unknown) => {
    if (error instanceof LinkedInError && (error.kind === 'unexpected' || error.details.operation))
      return null;
    throw error;
  });
}

/** Without the lookup, the Message button will do, or the newest conversations if they reach back as far as `since`. */
async function storeThreadsWith(attempt: Attempt, memberId: string, since: number): Promise<void> {
  const { linkedin, store, account } = attempt;
  const found = await lookUp(attempt, memberId);
  const threads = found ?? (await linkedin.threadChanges(null)).threads;
  await withLockedAccount(store, account.id, (context) => takeInThreads(context, threads));
  if (found || !mayHaveMore(threads.length) || (await askForThread(attempt))) return;
  if (threads.every(({ lastActivityAt }) => lastActivityAt > since))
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

/** Every conversation of the attempt's account in which its message, or a reply from its person, could lie. */
export async function conversationsOf({ store: { db }, account, action }: Attempt): Promise<Conversation[]> {
  const own = action.conversationId
    ? await findConversation(db, { id: action.conversationId, accountId: account.id })
    : undefined;
  const direct = action.personId ? await findDirectConversations(db, account.id, action.personId) : [];
  return own && !direct.some(({ id }) => id === own.id) ? [own, ...direct] : direct;
}

/** Brings those conversations up to date, as far back as `since`. A person can open a new one at any time, and a group can gain members. */
export async function refreshThreads(attempt: Attempt, since: number): Promise<void> {
  const { store, action, person } = attempt;
  const [member] = person ? [person] : await findParticipants(store.db, [action.conversationId ?? '']);
  if (member?.memberId) await storeThreadsWith(attempt, member.memberId, since);
  for (const conversation of await conversationsOf(attempt)) await readMessages(attempt, conversation, since);
}

/** Stores whatever the inbox has not yet seen of them. */
export async function readThreadsAgain(attempt: Attempt): Promise<void> {
  const { linkedin, store, account, action, person, cautious } = attempt;
  const { newestAt } = await getInbox(store.db, account.id);
  const since = Math.min(action.laterThan?.getTime() ?? Infinity, newestAt?.getTime() ?? 0);
  await refreshThreads(attempt, since);
  if (!cautious || !person) return;
  // A listing shows only a group's last message, and the lead's may come before it. A group that the owner has left may be closed to them.
  for (const group of await findSharedGroups(store.db, account.id, person.id, MOST_GROUPS_READ))
    await unlessRefused(linkedin, readMessages(attempt, group, since));
}
