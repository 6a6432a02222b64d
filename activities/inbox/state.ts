import type { ThreadLimits } from '../../core/inbox/inbox.js';
import { threadLimits } from '../../core/inbox/inbox.js';
import type { InboxState } from '../../core/inbox/inbox-state.js';
import { nextPollAt } from '../../core/inbox/poll-times.js';
import type { Unread } from '../../core/inbox/store/catch-up.js';
import { countConversations } from '../../core/inbox/store/catch-up.js';
import type { Inbox } from '../../core/inbox/store/inboxes.js';
import { getInbox } from '../../core/inbox/store/inboxes.js';
import type { Done } from '../../core/jobs/answer.js';
import { DONE, done } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { firstRunningJobId, updateJob } from '../../core/jobs/store/jobs.js';
import type { Locked } from '../jobs/lock.js';

export const limitsOf = ({ job }: Locked): ThreadLimits =>
  threadLimits(job.kind === 'sync' ? inputOf(job, 'sync') : {});

export function unreadOf(locked: Locked): Unread {
  const { tx, job, account } = locked;
  const { maxPages } = limitsOf(locked);
  return {
    accountId: account.id,
    now: tx.now,
    pageLimit: maxPages === null ? undefined : { jobId: job.id, pages: maxPages },
  };
}

export function nextListing(
  { listings, listingsRetryAt }: Inbox,
  now: Date,
): Inbox['listings'][number] | undefined {
  return listingsRetryAt && listingsRetryAt > now ? undefined : listings[0];
}

export async function isBehindSync({ tx, job, account }: Locked): Promise<boolean> {
  return ((await firstRunningJobId(tx.db, account.id, 'sync')) ?? job.id) !== job.id;
}

export async function openInbox(locked: Locked): Promise<Done<InboxState>> {
  const { tx, job, account } = locked;
  const inbox = await getInbox(tx.db, account.id);
  const { total, behind, changes, history } = await countConversations(tx.db, unreadOf(locked));
  if (job.done !== total - behind || job.total !== total) updateJob(tx, job, { done: total - behind, total });
  const listing = nextListing(inbox, tx.now);
  const pollAt = nextPollAt(account, inbox);
  return done({
    nextPollAt: pollAt,
    isPollDue: pollAt <= tx.now.getTime(),
    hasPolled: job.state !== null,
    pollError: inbox.errors.conversations ?? null,
    isBehindSync: (listing !== undefined || changes + history > 0) && (await isBehindSync(locked)),
    mayHaveMissedThreads: Boolean(listing?.downTo),
    hasChangedThreads: changes > 0,
    hasUnlistedThreads: listing !== undefined,
    hasOlderMessages: history > 0,
  });
}

export async function finishSync(locked: Locked): Promise<Done<void>> {
  const { tx, job, account } = locked;
  const { listings, errors } = await getInbox(tx.db, account.id);
  const { total, behind, failed } = await countConversations(tx.db, unreadOf(locked));
  await endJob(tx, job, {
    status: 'completed',
    result: { conversations: total, behind, failed, listedInFull: listings.length === 0, errors },
  });
  return DONE;
}
