import type { Reply } from '../../../../api/contract/operations.js';
import { type CrawlSettings, crawlSettingsSchema } from '../../../../core/crawl/crawl.js';
import type { Match } from '../../../../core/lookups/typeahead.js';
import { isNumericId } from '../../../../core/people/people-search.js';
import { FILTER_LABELS } from '../../../../core/people/search-words.js';
import type { Values } from '../../ui/form.js';
import { matchIn } from './match-fields.js';

export type Crawl = Exclude<Reply<'GET /campaigns/:id'>['campaign'], { senders: string[] }>;

export const ORDERS: Record<CrawlSettings['order'], string> = {
  best: 'The most promising profiles',
  breadth: 'The profiles nearest to the start',
};

/** Each picker, and the filter that holds the ids of what it names. */
export const PICKERS = { location: 'geoUrn', company: 'currentCompany', school: 'schoolFilter' } as const;

/** A draft's settings, or the API's defaults for a new crawl. */
export const storedOf = (draft: Crawl | undefined): Partial<CrawlSettings> =>
  draft?.settings ?? crawlSettingsSchema.parse({});

/** What a picker shows at first. A draft has no name for what was chosen by its id. */
export function pickedIn({ search = {} }: Partial<CrawlSettings>, name: keyof typeof PICKERS): string {
  const listed = search[PICKERS[name]]?.map((one) => (isNumericId(one) ? `LinkedIn id ${one}` : one));
  return [search[name] ?? [], listed ?? []].flat().join(', ');
}

const SHOWN_FILTERS: string[] = ['keywords', 'title', ...Object.entries(PICKERS).flat()];

/** The filters of a draft that the form has no field for. */
export function unshownIn({ search = {} }: Partial<CrawlSettings>): string[] {
  return Object.entries(FILTER_LABELS).flatMap(([filter, label]) =>
    filter in search && !SHOWN_FILTERS.includes(filter) ? label.toLowerCase() : [],
  );
}

/** Returns the suggestion that was picked in a field, if any. */
type PickedBy = (field: string) => Match | null | undefined;

/** A picked suggestion is sent both by name and in full, because two places can have the same name. */
function searchIn(
  values: Values,
  stored: Partial<CrawlSettings>,
  pickedBy: PickedBy,
): Pick<CrawlSettings, 'search' | 'chosen'> {
  const search = { ...stored.search, keywords: values.text('keywords'), title: values.text('title') };
  let chosen = stored.chosen ?? [];
  for (const name of Object.keys(PICKERS) as (keyof typeof PICKERS)[]) {
    const asked = values.text(name);
    const picked = pickedBy(`${name}Id`);
    if (!picked && !values.changed(name)) continue;
    search[name] = asked;
    search[PICKERS[name]] = undefined;
    chosen = chosen.filter(({ filter }) => filter !== name && filter !== PICKERS[name]);
    if (picked && asked) chosen.push({ ...picked, filter: name, asked });
  }
  return {
    search: Object.values(search).some(Boolean) ? search : undefined,
    chosen: chosen.length > 0 ? chosen : undefined,
  };
}

/** Builds the request. Settings that the form does not show, or that are unchanged, keep the draft's values. */
export function crawlIn(
  values: Values,
  draft: Crawl | undefined,
  pickedBy: PickedBy,
): Partial<CrawlSettings> & { type: 'crawl'; name: string; seeds: string[] } {
  const stored = storedOf(draft);
  return {
    ...stored,
    type: 'crawl',
    name: values.text('name') ?? '',
    ...searchIn(values, stored, pickedBy),
    // The API keeps to a place if the search names one, which a pasted URL may do.
    keepToPlace: values.isOn('keepToPlace') ? undefined : false,
    seeds: values.lines('seeds'),
    maxProfiles: values.number('maxProfiles'),
    maxDepth: values.number('maxDepth'),
    followConnections: values.isOn('followConnections'),
    contactInfo: values.isOn('contactInfo'),
    match: matchIn(values, stored.match),
    order: values.text('order') === 'breadth' ? 'breadth' : 'best',
  };
}
