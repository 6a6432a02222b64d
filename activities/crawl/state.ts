import { resultOfCrawl } from '../../core/crawl/crawl.js';
import { judgeNextBatch } from '../../core/crawl/judge-again.js';
import { type CrawlState, nextReadOf } from '../../core/crawl/order.js';
import { stateOf } from '../../core/crawl/state.js';
import { getCrawl } from '../../core/crawl/store/crawls.js';
import { type Frontier, readFrontier, saveCrawl } from '../../core/crawl/store/frontier.js';
import type { Done, StepResult } from '../../core/jobs/answer.js';
import { DONE, done, STALE } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { storeWait } from '../../core/jobs/store-wait.js';
import type { Locked } from '../jobs/lock.js';
import { giveUpTurn } from '../jobs/turns.js';

export async function frontierOf({ tx, job, account }: Locked): Promise<Frontier & { state: CrawlState }> {
  const frontier = await readFrontier(tx.db, job.id, account.id);
  return { ...frontier, state: stateOf(job, frontier, tx.now) };
}

export async function openCrawl(locked: Locked): Promise<Done<CrawlState>> {
  return done((await frontierOf(locked)).state);
}

export async function judgeCrawlAgain(locked: Locked): Promise<Done<CrawlState>> {
  const { tx, job, account } = locked;
  // It reads nothing meanwhile, so it must not hold up the account's queue.
  await storeWait(tx, job, null);
  await giveUpTurn(locked);
  const crawl = await getCrawl(tx.db, job.id);
  if (crawl.judgedThrough !== null) await judgeNextBatch(tx, account, crawl, inputOf(job, 'crawl'));
  return openCrawl(locked);
}

/** A correction may have given the crawl more to do. A paused one stays paused, since its owner may be trying out rules. */
export async function finishCrawl(locked: Locked): Promise<StepResult<void>> {
  const { tx, job } = locked;
  const { crawl, state } = await frontierOf(locked);
  if (job.status === 'paused' || state.isJudging || nextReadOf(state)) return STALE;
  await saveCrawl(tx, { ...crawl, hasFinished: true });
  updateJob(tx, job, { total: job.done });
  await endJob(tx, job, { status: 'completed', result: resultOfCrawl(crawl, inputOf(job, 'crawl')) });
  return DONE;
}
