import { z } from 'zod';
import type { Account } from '../../core/accounts/store/accounts.js';
import { crawlCountsSchema, crawlSettingsSchema, missingOfCrawl } from '../../core/crawl/crawl.js';
import type { CrawlPlan } from '../../core/crawl/create.js';
import { namesPlace } from '../../core/crawl/place.js';
import { findSeeds, getCrawl } from '../../core/crawl/store/crawls.js';
import { AndanteError } from '../../core/errors.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { missingList } from '../../core/jobs/missing.js';
import type { Job } from '../../core/jobs/store/jobs.js';
import { takenList } from '../../core/lookups/typeahead.js';
import { nextWorkingSpan } from '../../core/pacing/calendar.js';
import type { CampaignPace } from '../../core/pacing/pace.js';
import { parsePersonAddress } from '../../core/people/address.js';
import { type PersonRef, profileUrl } from '../../core/people/person.js';
import { filtersIn } from '../../core/people/search-address.js';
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
  counts: crawlCountsSchema,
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
      throw new AndanteError(error.code, `body.${field}.${index}: ${error.message}`, error.action).at(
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
    "Choose hours inside the account's, or widen those with PATCH /api/accounts/{userId}.",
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
      'Give `seeds`, a `search`, or both.',
    ).at('search', 'Enter something to search for, or some profile addresses.');
  }
  if (settings.keepToPlace && !namesPlace(filters))
    throw new AndanteError(
      'invalid_request',
      'The crawl is to keep to a place, and its search names none.',
      'Give the `search` a `location`, or leave `keepToPlace` out.',
    );
  const seeds = parseAddresses(addresses, 'seeds');
  assertHoursMeet(account, settings.pace, now);
  return { name, seeds, settings };
}

export async function crawlDetails(db: Db, job: Job): Promise<z.infer<typeof crawlDetailsSchema>> {
  const crawl = await getCrawl(db, job.id);
  return {
    ...crawl,
    settings: inputOf(job, 'crawl'),
    seeds: job.status === 'draft' ? (await findSeeds(db, job.id)).map(profileUrl) : undefined,
    matched: crawl.findings.matched ?? [],
    missing: missingOfCrawl(crawl),
  };
}
