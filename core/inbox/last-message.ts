import type { Account } from '../accounts/store/accounts.js';
import { getJob } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';
import { nextPollAt, QUICK_AFTER_MESSAGE_MS } from './poll-times.js';
import { getInbox, updateInbox } from './store/inboxes.js';

/** Keeps the inbox from resting for an hour after the newest of these messages. The caller must hold the account's lock. */
export async function noteLastMessage(
  tx: Tx,
  account: Account,
  messages: readonly { sentAt: Date }[],
): Promise<void> {
  const now = tx.now.getTime();
  // LinkedIn's clock may be ahead of ours.
  const sentAt = Math.min(now, Math.max(...messages.map((message) => message.sentAt.getTime())));
  if (sentAt + QUICK_AFTER_MESSAGE_MS <= now) return;
  const before = await getInbox(tx.db, account.id);
  if (sentAt <= (before.lastMessageAt?.getTime() ?? 0)) return;
  const lastMessageAt = new Date(sentAt);
  await updateInbox(tx, account.id, { lastMessageAt });

  const dueAt = Math.max(now, nextPollAt(account, { ...before, lastMessageAt }));
  if (dueAt < nextPollAt(account, before))
    tx.announce({ type: 'job', job: await getJob(tx.db, before.jobId) });
}
