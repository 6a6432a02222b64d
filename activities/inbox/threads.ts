import type { Listing, ThreadLimits } from '../../core/inbox/inbox.js';
import { mayHaveMore, mayHideChanges } from '../../core/inbox/messaging.js';
import { type Conversation, updateConversation } from '../../core/inbox/store/conversations.js';
import { getInbox, updateInbox } from '../../core/inbox/store/inboxes.js';
import { findLastMessages } from '../../core/inbox/store/messages.js';
import type { Db } from '../../core/store/database.js';
import { DAY } from '../../core/time.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { optional } from '../../linkedin/strategies.js';
import { type InboxContext, takeInMessages, takeInReceipts, takeInThreads } from './news.js';

/** How far back a thread is read again when its list of changes was full. */
const REREAD_BEHIND_FULL_LIST_MS = 7 * DAY;

export type Keep = (context: InboxContext) => Promise<void>;

export async function readListingPage(linkedin: LinkedIn, listing: Listing): Promise<Keep> {
  const { threads, nextCursor } = await linkedin.threadsPage(listing.category, listing.cursor);
  const goesOn =
    nextCursor &&
    nextCursor !== listing.cursor &&
    threads.length > 0 &&
    threads.every(({ lastActivityAt }) => lastActivityAt >= listing.downTo);
  const isThis = (other: Listing): boolean =>
    other.category === listing.category && other.cursor === listing.cursor && other.downTo === listing.downTo;
  return async (context) => {
    await takeInThreads(context, threads);
    const { listings } = await getInbox(context.tx.db, context.account.id);
    const rest = listings.flatMap((other) =>
      !isThis(other) ? other : goesOn ? { ...other, cursor: nextCursor } : [],
    );
    await updateInbox(context.tx, context.account.id, {
      listings: JSON.stringify(rest),
      listingsRetryAt: null,
    });
  };
}

/** Reads what has changed in a thread. If that leaves a hole behind it, the hole becomes history to read. */
export async function readChanges(
  linkedin: LinkedIn,
  db: Db,
  conversation: Conversation,
  { pageSize, maxPages }: ThreadLimits,
): Promise<Keep> {
  const { threadId, readThrough, historyFrom, historyDownTo } = conversation;
  const page = await linkedin.newestMessages(threadId, conversation.syncToken);
  const messages = maxPages === null ? page.messages : page.messages.slice(-pageSize);
  const [oldest, newest] = [messages[0]?.sentAt ?? 0, messages.at(-1)?.sentAt ?? 0];
  const knownThrough =
    readThrough && conversation.syncToken && mayHideChanges(page.messages.length)
      ? new Date(readThrough.getTime() - REREAD_BEHIND_FULL_LIST_MS)
      : readThrough;
  const leavesHole =
    (mayHaveMore(page.messages.length) || messages.length < page.messages.length) &&
    oldest > (knownThrough?.getTime() ?? 0);

  const [stored] = await findLastMessages(db, [conversation.id]);
  const awaitsReceipt =
    stored && stored.sentAt.getTime() >= newest
      ? stored.direction === 'out' && !stored.seenAt
      : messages.at(-1)?.direction === 'out';
  const receipts = awaitsReceipt ? await optional(linkedin.seenReceipts(threadId)) : null;

  return async (context) => {
    await takeInMessages(context, conversation, messages);
    await takeInReceipts(context, conversation, receipts ?? []);
    await updateConversation(context.tx, conversation.id, {
      changesRead: conversation.changes,
      syncToken: page.syncToken,
      readThrough: new Date(Math.max(newest, readThrough?.getTime() ?? 0)),
      ...(leavesHole && {
        historyFrom: new Date(oldest),
        historyDownTo: historyFrom ? historyDownTo : knownThrough,
      }),
    });
  };
}

export async function readHistory(
  linkedin: LinkedIn,
  conversation: Conversation,
  { pageSize }: ThreadLimits,
): Promise<Keep> {
  const from = conversation.historyFrom?.getTime() ?? 0;
  // One more than a page, since the message at the anchor comes again.
  const messages = await linkedin.messagesUpTo(conversation.threadId, from, pageSize + 1);
  const oldest = messages[0]?.sentAt ?? from;
  const goesOn =
    mayHaveMore(messages.length, pageSize + 1) && oldest > (conversation.historyDownTo?.getTime() ?? 0);
  return async (context) => {
    await takeInMessages(context, conversation, messages);
    await updateConversation(context.tx, conversation.id, {
      historyFrom: goesOn && oldest <= from ? new Date(Math.min(oldest, from - 1)) : null,
    });
  };
}
