import type { CrawlSettings } from '../../core/crawl/crawl.js';
import { type Crawl, getCrawl, saveCrawl } from '../../core/crawl/store/crawls.js';
import { frontierSize } from '../../core/crawl/store/entries.js';
import type { Problem } from '../../core/errors.js';
import { endJob } from '../../core/jobs/ending.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import type { LockedWithAccount, Recorder } from '../engine/task.js';

export interface CrawlContext extends LockedWithAccount {
  crawl: Crawl;
  settings: CrawlSettings;
}

const MOST_FAILURES_IN_A_ROW = 3;

export async function openCrawl(locked: LockedWithAccount): Promise<CrawlContext> {
  return {
    ...locked,
    crawl: await getCrawl(locked.tx.db, locked.job.id),
    settings: locked.job.input as CrawlSettings,
  };
}

export function crawlTurn(
  { job, settings }: CrawlContext,
  kind: Turn['kind'],
  what: string,
): Omit<Turn, 'jobId'> {
  return { kind, key: `${job.id}:${what}`, campaign: settings.pace };
}

/** A recorder that may change `crawl` in place. The row and the job's progress are saved after it. */
export function changingCrawl(change: (context: CrawlContext) => Promise<void>): Recorder {
  return async (locked: LockedWithAccount): Promise<void> => {
    const context = await openCrawl(locked);
    await change(context);
    const { tx, job, crawl } = context;
    crawl.counts.queued = await frontierSize(tx.db, job.id);
    await saveCrawl(tx, crawl);
    await updateJob(tx, job, { done: crawl.counts.visited });
  };
}

/** One odd page is passed over. Several in a row mean that LinkedIn has changed, and going on would waste the budget. */
export async function countFailure({ tx, job, crawl }: CrawlContext, error: Problem): Promise<void> {
  crawl.counts.failed++;
  if (++crawl.failureStreak >= MOST_FAILURES_IN_A_ROW) await endJob(tx, job, { status: 'failed', error });
}
