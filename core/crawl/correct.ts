import { z } from 'zod';
import type { Account } from '../accounts/store/accounts.js';
import { AndanteError } from '../errors.js';
import { inputOf, storedInput } from '../jobs/inputs.js';
import { reopenCampaign } from '../jobs/start.js';
import { type Job, updateJob } from '../jobs/store/jobs.js';
import { findList, renameList } from '../lists/store/lists.js';
import type { Tx } from '../store/store.js';
import { fingerprintOf } from '../version.js';
import { type CrawlSettings, crawlSettingsSchema, resultOfCrawl } from './crawl.js';
import { judgeNextBatch } from './judge-again.js';
import { nextReadOf } from './order.js';
import { stateOf } from './state.js';
import { type Crawl, getCrawl } from './store/crawls.js';
import { readFrontier, saveCrawl } from './store/frontier.js';

const { shape } = crawlSettingsSchema;

/** With no defaults, so that what is left out stays as it is. */
export const crawlCorrectionSchema = z
  .strictObject({
    match: shape.match
      .unwrap()
      .describe(
        "Replaces a crawl's rules and applies them to everyone it has found. Null restores the implied rules.",
      ),
    maxProfiles: shape.maxProfiles
      .unwrap()
      .describe('A completed crawl continues if this is more than it has read.'),
    maxDepth: shape.maxDepth.unwrap().describe('A completed crawl continues if you raise this.'),
  })
  .partial();
export type CrawlCorrection = z.infer<typeof crawlCorrectionSchema> & { name?: string };

const LIST_DELETED = new AndanteError(
  'conflict',
  "The crawl's list has been deleted.",
  'Duplicate the crawl, and change the copy. It reuses the stored profiles.',
);

const criteriaOf = ({ match, maxDepth }: CrawlSettings): string => fingerprintOf([match, maxDepth]);

/** A completed crawl runs again only if it has work to do. */
async function reopenOrSettle(tx: Tx, account: Account, job: Job, crawl: Crawl): Promise<void> {
  const state = stateOf(job, await readFrontier(tx.db, job.id, account.id), tx.now);
  if (state.isJudging || nextReadOf(state))
    return reopenCampaign(tx, job, 'A crawl, opened again after it had completed');
  await saveCrawl(tx, { ...crawl, hasFinished: true });
  updateJob(tx, job, {
    total: job.done,
    result: JSON.stringify(resultOfCrawl(crawl, inputOf(job, 'crawl'))),
  });
}

/**
 * Changes a crawl's name, rules or limits. It judges the first batch of people at once, which for most crawls is all of them, and
 * leaves the rest to the crawl's workflow. The caller must hold the locks of the account and the job.
 */
export async function correctCrawl(
  tx: Tx,
  account: Account,
  job: Job,
  { name, ...given }: CrawlCorrection,
): Promise<void> {
  const crawl = await getCrawl(tx.db, job.id);
  const list = await findList(tx.db, job.tenantId, crawl.listId);
  if (name !== undefined) {
    if (list?.sourceJobId === job.id && list.name === job.name) await renameList(tx.db, list.id, name);
    // Its workflow shows the name in the Temporal UI.
    if (name !== job.name) tx.announce({ type: 'job', job });
    updateJob(tx, job, { name });
  }
  if (Object.keys(given).length === 0) return;
  if (!list) throw LIST_DELETED;

  const before = inputOf(job, 'crawl');
  const settings = { ...before, ...given };
  // New rules alone never make a completed crawl spend reads.
  if ((given.maxProfiles ?? 0) > crawl.counts.visited || settings.maxDepth > before.maxDepth)
    crawl.hasFinished = false;
  updateJob(tx, job, {
    input: storedInput(tx, 'crawl', settings),
    total: crawl.hasFinished ? job.done : Math.max(job.done, settings.maxProfiles),
  });
  if (criteriaOf(settings) === criteriaOf(before)) await saveCrawl(tx, crawl);
  else {
    crawl.judgedThrough = 0;
    await judgeNextBatch(tx, account, crawl, settings);
  }
  if (job.status === 'completed') await reopenOrSettle(tx, account, job, crawl);
  else tx.announce({ type: 'job', job });
}
