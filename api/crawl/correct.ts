import { assertFeedsNoCampaign } from '../../core/agents/limits.js';
import { type CrawlCorrection, correctCrawl, crawlCorrectionSchema } from '../../core/crawl/correct.js';
import { getCrawl } from '../../core/crawl/store/crawls.js';
import { AndanteError, forPrograms, notFound } from '../../core/errors.js';
import { type Job, lockJobAndAccount } from '../../core/jobs/store/jobs.js';
import { assertCampaignVersion } from '../campaigns/campaign.js';
import type { Call } from '../http/route.js';
import { assertCanRunAgain } from '../outreach/routes.js';
import { assertMayChangeList } from '../tenants/account-limit.js';

const CRAWL_FIELDS = Object.keys(crawlCorrectionSchema.shape);

/** One route edits both types of campaign, and each takes only its own fields. */
export function assertFieldsFit({ kind }: Job, body: object): void {
  const isCrawl = kind === 'crawl';
  const unfit = Object.keys(body).find(
    (field) => field !== 'name' && field !== 'version' && CRAWL_FIELDS.includes(field) !== isCrawl,
  );
  if (!unfit) return;
  throw new AndanteError(
    'invalid_request',
    `body.${unfit}: This cannot be changed in ${isCrawl ? 'a crawl' : 'an outreach campaign'}.`,
    isCrawl
      ? 'A crawl takes `name`, `match`, `maxProfiles` and `maxDepth`. For anything else, duplicate it and change the copy.'
      : 'Omit this field. It applies only to crawls.',
  ).at(unfit);
}

export async function editCrawl(
  call: Call,
  id: string,
  { version, ...correction }: CrawlCorrection & { version?: string },
): Promise<Job> {
  const { listId } = await getCrawl(call.store.db, id);
  const changesList = CRAWL_FIELDS.some((field) => field in correction);
  if (changesList) await assertMayChangeList(call, listId);
  return call.store.transact(async (tx) => {
    const { job, account } = (await lockJobAndAccount(tx, id)) ?? {};
    if (!job || !account) throw notFound('campaign', '/api/campaigns');
    assertCanRunAgain(job);
    if (job.status === 'draft')
      throw new AndanteError(
        'conflict',
        'The crawl is a draft.',
        forPrograms('Change it with PUT /api/campaigns/{id}.'),
      );
    await assertCampaignVersion(tx.db, job, version);
    if (changesList && call.keyScope !== 'write') await assertFeedsNoCampaign(tx.db, { id: listId });
    await correctCrawl(tx, account, job, correction);
    return job;
  });
}
