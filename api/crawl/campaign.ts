import { z } from 'zod';
import {
  crawlCountsSchema,
  crawlReasonSchema,
  leftOutOfCrawl,
  missingOfCrawl,
} from '../../core/crawl/crawl.js';
import { rulesOfCrawl } from '../../core/crawl/implied-match.js';
import { findSeeds, getCrawl } from '../../core/crawl/store/crawls.js';
import { tallyEntries } from '../../core/crawl/store/entries.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { hasEnded } from '../../core/jobs/job.js';
import type { Job } from '../../core/jobs/store/jobs.js';
import { takenList } from '../../core/lookups/typeahead.js';
import { describeRules } from '../../core/people/match/rule-words.js';
import { profileUrl } from '../../core/people/person.js';
import { leftOutList } from '../../core/results/left-out.js';
import { missingList } from '../../core/results/missing.js';
import type { Db } from '../../core/store/database.js';

export const crawlDetailsSchema = z.object({
  listId: z.string().describe('The list that the crawl adds its leads to.'),
  settings: z.record(z.string(), z.unknown()),
  rules: z
    .object({
      isImplied: z
        .boolean()
        .describe(
          'Whether the rules are implied by the search. Implied rules do not apply to seeds and search results.',
        ),
      match: z.record(z.string(), z.unknown()).describe('The rules in the format of the `match` setting.'),
      inWords: z.array(z.string()),
    })
    .meta({ title: 'CrawlRules' })
    .describe('The rules in effect.'),
  isJudging: z.boolean().describe('True while changed rules are being applied to its people and its list.'),
  seeds: z.array(z.string()).optional().describe('The seeds of a draft.'),
  seedCount: z.number(),
  counts: crawlCountsSchema,
  reasons: z
    .partialRecord(crawlReasonSchema, z.number())
    .describe('The number of people who are not leads, by reason.'),
  leftOut: leftOutList,
  matched: takenList,
  missing: missingList,
});

export async function crawlDetails(db: Db, job: Job): Promise<z.infer<typeof crawlDetailsSchema>> {
  const crawl = await getCrawl(db, job.id);
  const { needsApproval: _needsApproval, ...settings } = inputOf(job, 'crawl');
  const match = rulesOfCrawl(settings);
  return {
    ...crawl,
    ...(await tallyEntries(db, job.id)),
    settings,
    rules: { isImplied: !settings.match, match, inWords: [...describeRules(match).values()] },
    isJudging: crawl.judgedThrough !== null && !hasEnded(job),
    leftOut: job.status === 'completed' ? leftOutOfCrawl(crawl, settings) : [],
    seeds: job.status === 'draft' ? (await findSeeds(db, job.id)).map(profileUrl) : undefined,
    matched: crawl.findings.matched ?? settings.chosen ?? [],
    missing: missingOfCrawl(crawl),
  };
}
