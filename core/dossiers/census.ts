import { type PeopleFilters, SEARCH_CEILING } from '../people/people-search.js';

export const CENSUS_PAGE = 49;

/** One search of a company's people, narrow enough, if possible, to fit under LinkedIn's ceiling. */
export interface Slice {
  network: 'F' | 'S' | 'O';
  place?: string;
  geoId?: string | null;
  keyword?: string;
  /** Null once it has been read to its end. */
  start: number | null;
  total: number | null;
  anonymous: number;
}

export interface Census {
  slices: Slice[];
  pages: number;
}

export interface CensusPage {
  places: (string | null)[];
  anonymous: number;
  total: number | null;
  nextStart: number | null;
  geoId: string | null;
}

/** For a single place that is still too large. These overlap and miss some, so they only add people. */
const KEYWORDS = [
  'director',
  'head',
  'manager',
  'engineer',
  'sales',
  'product',
  'marketing',
  'operations',
  'analyst',
  'specialist',
  'consultant',
];
const MOST_PLACES = 200;

const fresh = { start: 0, total: null, anonymous: 0 };

/** The three degrees split a company without overlap, and the first two are its warm paths. */
export function newCensus(): Census {
  return { slices: (['F', 'S', 'O'] as const).map((network) => ({ network, ...fresh })), pages: 0 };
}

const isTooLarge = ({ total }: Slice): boolean => (total ?? 0) > SEARCH_CEILING;
const sum = (slices: readonly Slice[], field: 'total' | 'anonymous'): number =>
  slices.reduce((all, slice) => all + (slice[field] ?? 0), 0);
const wholes = ({ slices }: Census): Slice[] => slices.filter(({ place }) => !place);
const placesIn = ({ slices }: Census, { network }: Slice): Slice[] =>
  slices.filter((slice) => slice.network === network && slice.place && !slice.keyword);

/** A degree that is too large is read place by place, and itself only as far as it takes to learn the places. */
export function nextSlice(census: Census): Slice | undefined {
  for (const whole of wholes(census)) {
    const part = census.slices.find(
      (slice) => slice.network === whole.network && slice.place && slice.start !== null,
    );
    if (part) return part;
    if (
      whole.start !== null &&
      !(isTooLarge(whole) && sum(placesIn(census, whole), 'total') >= (whole.total ?? 0))
    )
      return whole;
  }
  return undefined;
}

export function filtersOf({ network, place, keyword }: Slice, companyId: string): PeopleFilters {
  return { currentCompany: [companyId], network: [network], location: place, keywords: keyword };
}

/** The census after a page of its next slice. With no page, that slice is given up. */
export function afterPage(before: Census, page: CensusPage | null): Census {
  const census = structuredClone(before);
  const slice = nextSlice(census);
  if (!slice) return census;
  const isFirstPage = slice.start === 0;
  census.pages++;
  Object.assign(slice, {
    start: page?.nextStart ?? null,
    total: slice.total ?? page?.total ?? 0,
    anonymous: slice.anonymous + (page?.anonymous ?? 0),
    geoId: page?.geoId,
  });
  if (!page || !isTooLarge(slice) || slice.keyword) return census;
  const { network, place, geoId } = slice;
  if (place) {
    if (isFirstPage)
      census.slices.push(...KEYWORDS.map((keyword) => ({ network, place, geoId, keyword, ...fresh })));
    return census;
  }
  const known = placesIn(census, slice).map((part) => part.place);
  const found = [...new Set(page.places)].flatMap((name) =>
    name && !known.includes(name) ? { network, place: name, ...fresh } : [],
  );
  census.slices.push(...found.slice(0, Math.max(0, MOST_PLACES - known.length)));
  return census;
}

export interface CensusTotals {
  /** LinkedIn's own count of the matches. */
  listed: number;
  anonymous: number;
  /** Whether every match was within reach. */
  isWhole: boolean;
}

export function totalsOf(census: Census, visible: number): CensusTotals {
  const listed = Math.max(visible, sum(wholes(census), 'total'));
  const anonymous = wholes(census).reduce(
    (all, whole) => all + Math.max(whole.anonymous, sum(placesIn(census, whole), 'anonymous')),
    0,
  );
  const isCovered = (whole: Slice): boolean =>
    !isTooLarge(whole) ||
    (sum(placesIn(census, whole), 'total') >= (whole.total ?? 0) &&
      !placesIn(census, whole).some(isTooLarge));
  return {
    listed,
    anonymous: Math.min(anonymous, listed - visible),
    isWhole: !nextSlice(census) && wholes(census).every(isCovered),
  };
}
