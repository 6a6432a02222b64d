import type { InboxState } from '../../core/inbox/inbox-state.js';
import type { ThreadPart } from '../../core/inbox/store/catch-up.js';
import { nextToRead } from '../../core/inbox/store/catch-up.js';
import { updateConversation } from '../../core/inbox/store/conversations.js';
import { getInbox, updateInbox } from '../../core/inbox/store/inboxes.js';
import { STALE } from '../../core/jobs/answer.js';
import { gapsAfter } from '../../core/pacing/rhythm.js';
import { MINUTE, SECOND } from '../../core/time.js';
import { optional } from '../../linkedin/strategies.js';
import type { Locked } from '../jobs/lock.js';
import { withLockedAccount } from '../jobs/lock.js';
import type { GatedWork, Plan } from '../jobs/step.js';
import { isBehindSync, limitsOf, nextListing, openInbox, unreadOf } from './state.js';
import { readChanges, readHistory, readListingPage } from './threads.js';

const RETRY_MS = 10 * MINUTE;
const BEHIND_SYNC_MS = 3 * SECOND;
/** Only an account with no gaps, in the sandbox, reads several threads in a step. */
const THREADS_WITHOUT_GAP = 25;

const retryTime = ({ tx }: Pick<Locked, 'tx'>): Date => new Date(tx.now.getTime() + RETRY_MS);

function gapMsOf({ job, account }: Locked): number {
  const turn = {
    jobId: job.id,
    key: `${job.id}:${Number(job.lastTurnAt)}`,
    kind: 'other',
    campaign: null,
  } as const;
  return gapsAfter(turn, account.pace).gapMs;
}

/** Only one job of an account catches up at a time. A sync waits for an earlier one, and the inbox leaves it all to them. */
async function catchingUp(
  locked: Locked,
  perform: GatedWork<InboxState>['perform'],
): Promise<Plan<InboxState>> {
  const { tx, job } = locked;
  if (await isBehindSync(locked))
    return job.kind === 'sync'
      ? { kind: 'wait', hold: { reason: 'queue', until: tx.now.getTime() + BEHIND_SYNC_MS } }
      : STALE;
  return {
    kind: 'unpaced',
    tries: Infinity,
    holds: [{ reason: 'gap', until: Number(job.lastTurnAt) + gapMsOf(locked) }],
    perform,
  };
}

export async function listConversations(locked: Locked): Promise<Plan<InboxState>> {
  const { tx, account } = locked;
  const listing = nextListing(await getInbox(tx.db, account.id), tx.now);
  if (!listing) return STALE;
  return catchingUp(locked, async (linkedin) => {
    const keep = await optional(readListingPage(linkedin, listing));
    return async (current) => {
      await (keep?.(current) ?? updateInbox(current.tx, account.id, { listingsRetryAt: retryTime(current) }));
      return openInbox(current);
    };
  });
}

async function readThreads(locked: Locked, part: ThreadPart): Promise<Plan<InboxState>> {
  const { tx, job, account } = locked;
  const conversations = await nextToRead(
    tx.db,
    part,
    unreadOf(locked),
    gapMsOf(locked) > 0 ? 1 : THREADS_WITHOUT_GAP,
  );
  if (conversations.length === 0) return STALE;
  const limits = limitsOf(locked);
  return catchingUp(locked, async (linkedin, { store }) => {
    for (const conversation of conversations) {
      const keep = await optional(
        part === 'changes'
          ? readChanges(linkedin, store.db, conversation, limits)
          : readHistory(linkedin, conversation, limits),
      );
      const pagesRead = conversation.pagesJobId === job.id ? conversation.pagesRead + 1 : 1;
      // Stored thread by thread, so that a pause or a 429 loses nothing already read.
      await withLockedAccount(store, account.id, async (context) => {
        await keep?.(context);
        await updateConversation(context.tx, conversation.id, {
          retryAt: keep ? null : retryTime(context),
          pagesJobId: job.id,
          pagesRead,
        });
      });
    }
    return openInbox;
  });
}

export function readNewMessages(locked: Locked): Promise<Plan<InboxState>> {
  return readThreads(locked, 'changes');
}

export function readOlderMessages(locked: Locked): Promise<Plan<InboxState>> {
  return readThreads(locked, 'history');
}
