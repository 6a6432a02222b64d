import { type ResolvedFilters, SEARCH_CEILING } from '../people/people-search.js';
import { type Coverage, comesNear, joinCoverage, missingFrom } from '../results/coverage.js';
import { type Missing, missingIfAny } from '../results/missing.js';

export const CENSUS_PAGE = 49;

/** A company's people are searched once for each degree, and each search ends with a page that is not full. */
export const censusPagesFor = (staffCount: number): number =>
  Math.max(1, Math.ceil(staffCount / CENSUS_PAGE)) + 2;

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
  coverage?: Coverage;
}

export interface Census {
  slices: Slice[];
  pages: number;
}

export interface CensusPage {
  places: (string | null)[];
  anonymous: number;
  coverage: Coverage;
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

export function filtersOf({ network, geoId, keyword }: Slice, companyId: string): ResolvedFilters {
  return {
    currentCompany: [companyId],
    network: [network],
    geoUrn: geoId ? [geoId] : undefined,
    keywords: keyword,
  };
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
    total: slice.total ?? page?.coverage.total ?? 0,
    coverage: page ? joinCoverage(slice.coverage, page.coverage) : slice.coverage,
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
  /** Whether every match was within reach, and about as many came as LinkedIn counts. */
  isWhole: boolean;
  missing: Missing[];
}

/** What came short in the searches that were made, as if they were one. */
function shortfallsOf({ slices }: Census): Missing[] {
  const all = slices.flatMap(({ coverage }) => missingFrom(coverage, 'people', SEARCH_CEILING));
  const counted = (field: 'cutPages' | 'unreadable'): number =>
    slices.reduce((count, { coverage }) => count + (coverage?.[field] ?? 0), 0);
  const faults = {
    from: 0,
    to: null,
    total: null,
    given: 0,
    cutPages: counted('cutPages'),
    unreadable: counted('unreadable'),
  };
  return [...missingFrom(faults, 'people'), ...all.filter(({ reason }) => reason === 'withheld').slice(0, 1)];
}

/** Past the monthly limit LinkedIn's counts may shrink with its hits, and only the company's own page would tell. */
const looksLimited = (census: Census, staffCount: number | null): boolean =>
  (staffCount ?? 0) >= 50 && wholes(census).every(({ total }) => (total ?? 0) <= 3);

function missingOf(
  census: Census,
  { seen, listed, staffCount }: { seen: number; listed: number; staffCount: number | null },
): Missing[] {
  const isCovered = (whole: Slice): boolean =>
    !isTooLarge(whole) ||
    (sum(placesIn(census, whole), 'total') >= (whole.total ?? 0) &&
      !placesIn(census, whole).some(isTooLarge));
  const shortfalls = shortfallsOf(census);
  if (nextSlice(census))
    return [
      {
        reason: 'incomplete',
        message: `The search stopped after ${census.pages} page${census.pages === 1 ? '' : 's'}.`,
      },
      ...shortfalls,
    ];
  if (!wholes(census).every(isCovered))
    return [
      { reason: 'ceiling', message: "Some lie beyond LinkedIn's limit of 1,000 for one search." },
      ...shortfalls,
    ];
  const counted = looksLimited(census, staffCount) ? (staffCount ?? 0) : listed;
  if (comesNear(seen, counted)) return shortfalls;
  return [
    ...shortfalls.filter(({ reason }) => reason !== 'withheld'),
    ...missingIfAny(counted - seen, 'withheld', 'LinkedIn counts # more people than it gave.'),
  ];
}

export function totalsOf(census: Census, visible: number, staffCount: number | null): CensusTotals {
  const listed = Math.max(visible, sum(wholes(census), 'total'));
  const anonymous = Math.min(
    wholes(census).reduce(
      (all, whole) => all + Math.max(whole.anonymous, sum(placesIn(census, whole), 'anonymous')),
      0,
    ),
    listed - visible,
  );
  const missing = missingOf(census, { seen: visible + anonymous, listed, staffCount });
  return { listed, anonymous, isWhole: missing.length === 0, missing };
}
