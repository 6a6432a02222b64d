import type { CrawlSettings, CrawlStep } from '../../core/crawl/crawl.js';
import { firstInFrontier, firstWithUnreadConnections } from '../../core/crawl/store/entries.js';
import type { Ending } from '../../core/jobs/ending.js';
import { countOpenJobs, updateJob } from '../../core/jobs/store/jobs.js';
import { estimateFinish } from '../../core/pacing/estimate.js';
import { readSpending } from '../../core/pacing/store/ledger.js';
import { type Locked, type Planner, type Task, withAccount } from '../engine/task.js';
import { type CrawlContext, openCrawl } from './context.js';
import { connectionsTask, searchTask } from './search.js';
import { visitTask } from './visit.js';

/** Breadth first: everything that can add to a depth is read before anyone deeper is visited. */
async function nextTask(context: CrawlContext): Promise<Task<CrawlStep> | undefined> {
  const { tx, job, crawl, settings } = context;
  if (crawl.counts.visited >= settings.maxProfiles) return undefined;

  const queued = await firstInFrontier(tx.db, job.id);
  const depth = queued?.depth ?? Infinity;
  const hasRoom = crawl.counts.queued < settings.maxFrontier || !queued;
  if (settings.search && crawl.searchStart !== null && depth > 0 && hasRoom) {
    return searchTask(context, settings.search, crawl.searchStart);
  }
  const friend =
    settings.followConnections && hasRoom ? await firstWithUnreadConnections(tx.db, job.id) : undefined;
  if (friend?.memberId && friend.connectionsStart !== null && friend.depth < depth) {
    return connectionsTask(context, friend, friend.memberId, friend.connectionsStart);
  }
  return queued && visitTask(context, queued);
}

export const crawlPlanner: Planner<CrawlStep> = {
  async next(locked: Locked): Promise<Task<CrawlStep> | Ending> {
    const context = await openCrawl(withAccount(locked));
    const task = await nextTask(context);
    if (task) return task;
    const { tx, job, crawl } = context;
    await updateJob(tx, job, { total: job.done });
    return { status: 'completed', result: { listId: crawl.listId, ...crawl.counts } };
  },

  async estimate(locked: Locked, from: number): Promise<number | null> {
    const { tx, job, account } = withAccount(locked);
    return estimateFinish(account, {
      remaining: job.total - job.done,
      from,
      spent: (await readSpending(tx.db, account, { budget: 'profile' }, from)).today,
      sharers: await countOpenJobs(tx.db, { accountId: account.id, kind: 'crawl', status: 'running' }),
      campaign: (job.input as CrawlSettings).pace,
    });
  },
};
