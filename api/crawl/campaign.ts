import { z } from 'zod';
import type { Account } from '../../core/accounts/store/accounts.js';
import {
  crawlCountsSchema,
  crawlReasonSchema,
  crawlSettingsSchema,
  leftOutOfCrawl,
  missingOfCrawl,
} from '../../core/crawl/crawl.js';
import type { CrawlPlan } from '../../core/crawl/create.js';
import { namesPlace } from '../../core/crawl/place.js';
import { findSeeds, getCrawl } from '../../core/crawl/store/crawls.js';
import { tallyEntries } from '../../core/crawl/store/entries.js';
import { AndanteError, fixOf, forPrograms } from '../../core/errors.js';
import { inputOf } from '../../core/jobs/inputs.js';
import type { Job } from '../../core/jobs/store/jobs.js';
import { takenList } from '../../core/lookups/typeahead.js';
import { nextWorkingSpan } from '../../core/pacing/calendar.js';
import type { CampaignPace } from '../../core/pacing/pace.js';
import { parsePersonAddress } from '../../core/people/address.js';
import { namesIn } from '../../core/people/people-search.js';
import { type PersonRef, profileUrl } from '../../core/people/person.js';
import { filtersIn } from '../../core/people/search-address.js';
import { leftOutList } from '../../core/results/left-out.js';
import { missingList } from '../../core/results/missing.js';
import type { Db } from '../../core/store/database.js';
import { nameSchema } from '../http/schemas.js';

export const newCrawlSchema = z.strictObject({
  type: z.literal('crawl'),
  name: nameSchema,
  seeds: z
    .array(z.string())
    .max(1000)
    .default([])
    .describe('Profile addresses or ids, in any spelling. Always visited and followed.'),
  ...crawlSettingsSchema.shape,
});

export const crawlDetailsSchema = z.object({
  listId: z.string().describe('The list that its leads go into.'),
  settings: z.record(z.string(), z.unknown()),
  seeds: z.array(z.string()).optional().describe("A draft's."),
  seedCount: z.number(),
  counts: crawlCountsSchema,
  reasons: z
    .partialRecord(crawlReasonSchema, z.number())
    .describe('How many of its people are no leads, by reason.'),
  leftOut: leftOutList,
  matched: takenList,
  missing: missingList,
});

/** An error names the place of the address that is at fault. */
export function parseAddresses(addresses: readonly string[], field: string): PersonRef[] {
  return addresses.map((address, index) => {
    try {
      return parsePersonAddress(address);
    } catch (error) {
      if (!(error instanceof AndanteError)) throw error;
      throw new AndanteError(error.code, `body.${field}.${index}: ${error.message}`, fixOf(error)).at(
        `${field}.${index}`,
        error.message,
      );
    }
  });
}

export function assertHoursMeet(account: Account, pace: CampaignPace, now: number): void {
  if (nextWorkingSpan(now, [account.pace.workingHours, pace.workingHours], account.timeZone)) return;
  throw new AndanteError(
    'invalid_request',
    "The campaign's working hours never fall within the account's, so it would never run.",
    forPrograms(
      "Choose hours inside the account's, or widen those with PATCH /api/accounts/{userId}.",
      "Choose hours inside the account's, or widen the account's hours.",
      'accounts',
    ),
  ).at('pace.workingHours');
}

export function checkCrawl(account: Account, body: z.infer<typeof newCrawlSchema>, now: number): CrawlPlan {
  const { type: _type, name, seeds: addresses, search, ...rest } = body;
  const filters = search && filtersIn(search);
  const settings = { ...rest, search: filters, keepToPlace: rest.keepToPlace ?? namesPlace(filters) };
  if (addresses.length === 0 && !settings.search) {
    throw new AndanteError(
      'invalid_request',
      'The crawl has nowhere to start.',
      forPrograms('Give `seeds`, a `search`, or both.', 'Enter profiles to start from, a search, or both.'),
    ).at('search', 'Enter something to search for, or some profile addresses.');
  }
  if (settings.keepToPlace && !namesPlace(filters))
    throw new AndanteError(
      'invalid_request',
      'The crawl is to keep to a place, and its search names none.',
      forPrograms(
        'Give the `search` a `location`, or leave `keepToPlace` out.',
        'Choose a place for the search.',
      ),
    );
  const names = namesIn(filters ?? {});
  if (
    settings.chosen?.some(
      (one) => !names.some(({ filter, asked }) => filter === one.filter && asked === one.asked),
    )
  )
    throw new AndanteError(
      'invalid_request',
      'A match in `chosen` is for a name that the search does not have.',
      "Give each match the search's field as its `filter`, and that field's value as `asked`.",
    ).at('chosen');
  const seeds = parseAddresses(addresses, 'seeds');
  assertHoursMeet(account, settings.pace, now);
  return { name, seeds, settings };
}

export async function crawlDetails(db: Db, job: Job): Promise<z.infer<typeof crawlDetailsSchema>> {
  const crawl = await getCrawl(db, job.id);
  const settings = inputOf(job, 'crawl');
  return {
    ...crawl,
    ...(await tallyEntries(db, job.id)),
    settings,
    leftOut: job.status === 'completed' ? leftOutOfCrawl(crawl, settings) : [],
    seeds: job.status === 'draft' ? (await findSeeds(db, job.id)).map(profileUrl) : undefined,
    matched: crawl.findings.matched ?? settings.chosen ?? [],
    missing: missingOfCrawl(crawl),
  };
}
