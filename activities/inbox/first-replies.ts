import type { Message, Thread } from '../../core/inbox/messaging.js';
import { findThreadsAwaitingReply } from '../../core/outreach/store/replies.js';
import type { Db } from '../../core/store/database.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { optional } from '../../linkedin/strategies.js';

/** A poll has no gaps between its requests. The remaining threads are read in their turn, and then correct their leads. */
const MOST_IN_A_POLL = 5;

export interface ThreadWithMessages extends Thread {
  recentMessages?: readonly Message[];
}

/**
 * A list of threads shows only the last message of each. That message can end a lead, so the messages before it are read first.
 * The lead's events then have the time of the first reply, and its status does not depend on who wrote last.
 */
export async function withFirstReplies(
  linkedin: LinkedIn,
  db: Db,
  accountId: string,
  threads: readonly Thread[],
): Promise<ThreadWithMessages[]> {
  const shown = threads.flatMap(({ threadId, group, participants: [other], lastMessage }) =>
    !group && other && lastMessage ? { threadId, memberId: other.memberId, messageId: lastMessage.id } : [],
  );
  const read = new Map<string, Message[] | undefined>();
  for (const threadId of (await findThreadsAwaitingReply(db, accountId, shown)).slice(0, MOST_IN_A_POLL))
    read.set(threadId, (await optional(linkedin.newestMessages(threadId, null)))?.messages);
  return threads.map((thread) => ({ ...thread, recentMessages: read.get(thread.threadId) }));
}
