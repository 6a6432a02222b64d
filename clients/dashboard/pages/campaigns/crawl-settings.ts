import type { Reply } from '../../../../api/contract/operations.js';
import { type CrawlSettings, crawlSettingsSchema } from '../../../../core/crawl/crawl.js';
import { namesPlace } from '../../../../core/crawl/place.js';
import { isNumericId, type PeopleFilters } from '../../../../core/people/people-search.js';
import type { Values } from '../../ui/form.js';

export type Crawl = Exclude<Reply<'GET /campaigns/:id'>['campaign'], { senders: string[] }>;

/** Each picker, and the filter that holds the ids of what it names. */
const PICKERS = { location: 'geoUrn', company: 'currentCompany', school: 'schoolFilter' } as const;

const commaList = (text = ''): string[] => text.split(',').flatMap((word) => word.trim() || []);

/** A draft's settings, or the API's defaults for a new crawl. */
export const storedOf = (draft: Crawl | undefined): Partial<CrawlSettings> =>
  draft?.settings ?? crawlSettingsSchema.parse({});

/** What a picker shows at first. A draft has no name for what was chosen by its id. */
export function pickedIn({ search = {} }: Partial<CrawlSettings>, name: keyof typeof PICKERS): string {
  const listed = search[PICKERS[name]]?.map((one) => (isNumericId(one) ? `No. ${one} on LinkedIn` : one));
  return [search[name] ?? [], listed ?? []].flat().join(', ');
}

const UNSHOWN_FILTERS = {
  firstName: 'first name',
  lastName: 'last name',
  pastCompany: 'past company',
  industry: 'industry',
  profileLanguage: 'language',
  network: 'degree of connection',
  connectionOf: 'whose connections they are',
} satisfies Partial<Record<keyof PeopleFilters, string>>;

/** The filters of a draft that the form has no field for. */
export function unshownIn({ search = {} }: Partial<CrawlSettings>): string[] {
  return Object.entries(UNSHOWN_FILTERS).flatMap(([filter, label]) => (filter in search ? label : []));
}

function searchIn(values: Values, stored: Partial<CrawlSettings>): PeopleFilters | undefined {
  const search = { ...stored.search, keywords: values.text('keywords'), title: values.text('title') };
  for (const name of Object.keys(PICKERS) as (keyof typeof PICKERS)[]) {
    if ((values.text(name) ?? '') === pickedIn(stored, name)) continue;
    // A place goes by its name, which profiles are compared with.
    const id = name !== 'location' && values.text(`${name}Id`);
    search[name] = id ? undefined : values.text(name);
    search[PICKERS[name]] = id ? [id] : undefined;
  }
  return Object.values(search).some(Boolean) ? search : undefined;
}

function matchIn(values: Values, { match }: Partial<CrawlSettings>): CrawlSettings['match'] {
  const groups = values.lines('groups').map(
    (line) =>
      match?.groups.find(({ keywords }) => keywords.join(', ') === line) ?? {
        keywords: commaList(line),
        weight: 1,
        required: false,
      },
  );
  return { ...match, groups, exclude: commaList(values.text('exclude')) };
}

/** What the form does not show, or shows unchanged, stays as the draft has it. */
export function crawlIn(
  values: Values,
  draft: Crawl | undefined,
): Partial<CrawlSettings> & { type: 'crawl'; name: string; seeds: string[] } {
  const stored = storedOf(draft);
  const search = searchIn(values, stored);
  return {
    ...stored,
    type: 'crawl',
    name: values.text('name') ?? '',
    search,
    keepToPlace: namesPlace(search) && values.isOn('keepToPlace'),
    seeds: values.lines('seeds'),
    maxProfiles: values.number('maxProfiles'),
    maxDepth: values.number('maxDepth'),
    followConnections: values.isOn('followConnections'),
    contactInfo: values.isOn('contactInfo'),
    match: matchIn(values, stored),
  };
}
