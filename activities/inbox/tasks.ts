import { INBOX_SECTIONS, type InboxStep, type ThreadLimits } from '../../core/inbox/inbox.js';
import { type Conversation, nextToRead, updateConversation } from '../../core/inbox/store/conversations.js';
import { type Inbox, updateInbox } from '../../core/inbox/store/inboxes.js';
import type { Hold } from '../../core/jobs/waiting.js';
import { gapsAfter } from '../../core/pacing/rhythm.js';
import { MINUTE } from '../../core/time.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { optional } from '../../linkedin/strategies.js';
import type { Dependencies } from '../dependencies.js';
import { isAboutOneThing } from '../engine/failures.js';
import { withLockedAccount } from '../engine/plan.js';
import type { GatedTask, LockedWithAccount, Recorder } from '../engine/task.js';
import { SECTIONS } from './sections.js';
import { type Keep, readChanges, readHistory, readListingPage } from './threads.js';

const RETRY_MS = 10 * MINUTE;
/** Only an account with no gaps, in the sandbox, reads several threads in a step. */
const THREADS_WITHOUT_GAP = 25;

function task(step: InboxStep, perform: GatedTask['perform'], holds: Hold[] = []): GatedTask<InboxStep> {
  return { step, turn: 'unpaced', tries: Infinity, holds, perform };
}

const retryTime = ({ tx }: Pick<LockedWithAccount, 'tx'>): Date => new Date(tx.now.getTime() + RETRY_MS);

export function pollTask(inbox: Inbox, holds?: Hold[]): GatedTask<InboxStep> {
  const perform = async (linkedin: LinkedIn): Promise<Recorder> => {
    const [keeps, errors]: [Keep[], Inbox['errors']] = [[], {}];
    for (const name of INBOX_SECTIONS) {
      try {
        keeps.push(await SECTIONS[name](linkedin, inbox));
      } catch (error) {
        if (!isAboutOneThing(error)) throw error;
        errors[name] = error.message;
      }
    }
    return async (locked) => {
      for (const keep of keeps) await keep(locked);
      await updateInbox(locked.tx, inbox.accountId, {
        polledAt: locked.tx.now,
        errors: JSON.stringify(errors),
      });
    };
  };
  return task('pollInbox', perform, holds);
}

function readThreads(
  { job, account }: LockedWithAccount,
  conversations: Conversation[],
  part: 'changes' | 'history',
  limits: ThreadLimits,
): GatedTask['perform'] {
  return async (linkedin: LinkedIn, { store }: Dependencies): Promise<Recorder> => {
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
    return async () => {};
  };
}

/** What is left to read after a poll: changed threads first, then more of the list, then old messages. */
export async function catchUpTask(
  locked: LockedWithAccount,
  inbox: Inbox,
  limits: ThreadLimits,
): Promise<GatedTask<InboxStep> | undefined> {
  const { tx, job, account } = locked;
  const lastTurnAt = job.lastTurnAt?.getTime() ?? 0;
  const { gapMs } = gapsAfter(
    { jobId: job.id, key: `${job.id}:${lastTurnAt}`, kind: 'other', campaign: null },
    account.pace,
  );
  const holds: Hold[] = [{ reason: 'gap', until: lastTurnAt + gapMs }];
  const threadsTask = async (part: 'changes' | 'history'): Promise<GatedTask<InboxStep> | undefined> => {
    const pageLimit = limits.maxPages === null ? undefined : { jobId: job.id, pages: limits.maxPages };
    const next = await nextToRead(
      tx.db,
      { accountId: account.id, part, now: tx.now, pageLimit },
      gapMs > 0 ? 1 : THREADS_WITHOUT_GAP,
    );
    return next.length > 0 ? task('readThreads', readThreads(locked, next, part, limits), holds) : undefined;
  };
  const [listing] = inbox.listingsRetryAt && inbox.listingsRetryAt > tx.now ? [] : inbox.listings;
  const listingTask =
    listing &&
    task(
      'listConversations',
      async (linkedin) => {
        const keep = await optional(readListingPage(linkedin, listing));
        return (
          keep ?? ((current) => updateInbox(current.tx, account.id, { listingsRetryAt: retryTime(current) }))
        );
      },
      holds,
    );
  // A walk for missed changes is as urgent as the changes themselves.
  if (listing?.downTo) return listingTask;
  return (await threadsTask('changes')) ?? listingTask ?? threadsTask('history');
}
