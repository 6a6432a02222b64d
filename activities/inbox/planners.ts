import { AndanteError } from '../../core/errors.js';
import { type InboxStep, type SyncOptions, threadLimits } from '../../core/inbox/inbox.js';
import { countConversations } from '../../core/inbox/store/conversations.js';
import { getInbox } from '../../core/inbox/store/inboxes.js';
import { firstRunningJobId, updateJob } from '../../core/jobs/store/jobs.js';
import { between, seededRandom } from '../../core/random.js';
import { SECOND } from '../../core/time.js';
import { type Locked, type LockedWithAccount, type Next, type Planner, withAccount } from '../engine/task.js';
import { catchUpTask, pollTask } from './tasks.js';

async function showProgress({
  tx,
  job,
  account,
}: LockedWithAccount): Promise<{ total: number; behind: number; failed: number }> {
  const counts = await countConversations(tx.db, account.id);
  const [done, total] = [counts.total - counts.behind, counts.total];
  if (done !== job.done || total !== job.total) await updateJob(tx, job, { done, total });
  return counts;
}

/** Polls for ever, and between polls reads whatever is behind. */
export const inboxPlanner: Planner<InboxStep> = {
  async next(opened: Locked): Promise<Next<InboxStep>> {
    const locked = withAccount(opened);
    const { tx, account } = locked;
    const inbox = await getInbox(tx.db, account.id);
    await showProgress(locked);
    const polledAt = inbox.polledAt?.getTime() ?? 0;
    const dueAt =
      polledAt +
      Math.round(
        account.pace.inboxPollSeconds * SECOND * between(1, 1.2, seededRandom(`${account.id}:${polledAt}`)),
      );
    const mayCatchUp = dueAt > tx.now.getTime() && !(await firstRunningJobId(tx.db, account.id, 'sync'));
    return (
      (mayCatchUp && (await catchUpTask(locked, inbox, threadLimits({})))) ||
      pollTask(inbox, [{ reason: 'next_poll', until: dueAt }])
    );
  },
};

/** Polls once, reads whatever is behind within its limits, and ends. */
export const syncPlanner: Planner<InboxStep> = {
  async next(opened: Locked): Promise<Next<InboxStep>> {
    const locked = withAccount(opened);
    const { tx, job, account } = locked;
    const inbox = await getInbox(tx.db, account.id);
    if (job.state === null) {
      const poll = pollTask(inbox);
      return {
        ...poll,
        async perform(linkedin, dependencies) {
          const record = await poll.perform(linkedin, dependencies);
          return async (current) => {
            await record(current);
            await updateJob(current.tx, current.job, { state: JSON.stringify({ polled: true }) });
          };
        },
      };
    }
    if (inbox.errors.conversations) {
      return {
        status: 'failed',
        error: new AndanteError(
          'linkedin_unavailable',
          inbox.errors.conversations,
          'Try again later. The inbox also keeps trying by itself.',
        ).toProblem(),
      };
    }
    const { total, behind, failed } = await showProgress(locked);
    const task = await catchUpTask(locked, inbox, threadLimits(job.input as SyncOptions));
    if (!task) {
      return {
        status: 'completed',
        result: {
          conversations: total,
          behind,
          failed,
          listedInFull: inbox.listings.length === 0,
          errors: inbox.errors,
        },
      };
    }
    return (await firstRunningJobId(tx.db, account.id, 'sync')) === job.id
      ? task
      : { reason: 'queue', until: tx.now.getTime() + 3 * SECOND };
  },
};
