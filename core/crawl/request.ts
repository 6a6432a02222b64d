import { z } from 'zod';
import type { Account } from '../accounts/store/accounts.js';
import { AndanteError, forPrograms } from '../errors.js';
import { assertHoursMeet } from '../pacing/hours-meet.js';
import { parseAddresses } from '../people/address.js';
import { namesIn } from '../people/people-search.js';
import { filtersIn } from '../people/search-address.js';
import { crawlSettingsSchema } from './crawl.js';
import type { CrawlPlan } from './create.js';
import { namesPlace } from './place.js';

export const newCrawlSchema = z.strictObject({
  type: z.literal('crawl'),
  name: z.string().trim().min(1).max(200),
  seeds: z
    .array(z.string())
    .max(1000)
    .default([])
    .describe('Profile URLs or ids to start from. They are always read and followed.'),
  listId: z
    .guid('Expected an id in the form of a UUID')
    .optional()
    .describe('Adds to this list, and reads only new people.'),
  ...crawlSettingsSchema.shape,
});

export function checkCrawl(
  account: Account,
  body: Omit<z.infer<typeof newCrawlSchema>, 'type'> & { type?: 'crawl' },
  now: number,
): CrawlPlan {
  const { type: _type, name, listId, seeds: addresses, search, ...rest } = body;
  const filters = search && filtersIn(search);
  const settings = { ...rest, search: filters, keepToPlace: rest.keepToPlace ?? namesPlace(filters) };
  if (addresses.length === 0 && !settings.search) {
    throw new AndanteError(
      'invalid_request',
      'The crawl has nowhere to start.',
      forPrograms('Give `seeds`, a `search`, or both.', 'Enter profiles to start from, a search, or both.'),
    ).at('search', 'Enter something to search for, or some profile URLs.');
  }
  if (settings.keepToPlace && !namesPlace(filters))
    throw new AndanteError(
      'invalid_request',
      'The crawl is set to keep to a place, but its search has no location.',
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
  return { name, seeds, settings, listId };
}
