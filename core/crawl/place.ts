import type { Taken } from '../lookups/typeahead.js';
import { isNumericId, type PeopleFilters } from '../people/people-search.js';
import { foldText } from '../text.js';

// A sidebar does not say where someone lives, and a profile says it only in words. So a crawl learns from its search's hits what its
// place is called: "Porto, Portugal", "Matosinhos, Porto, Portugal", "Greater Porto Area".

const MOST_SPELLINGS = 500;

const partsOf = (location: string): string[] =>
  foldText(location)
    .split(',')
    .map((part) => part.trim().replace(/^greater | (metropolitan|metro|bay)? ?(area|region)$/g, ''));

export function namesPlace(search: PeopleFilters | undefined): boolean {
  return Boolean(search?.location ?? search?.geoUrn);
}

export function placesAmong(matched: readonly Taken[] = []): Taken[] {
  return matched.filter(({ filter }) => filter === 'location' || filter === 'geoUrn');
}

export function placeIdsOf(
  search: PeopleFilters | undefined,
  matched: readonly Taken[] | undefined,
): string[] {
  return [...(search?.geoUrn ?? []).filter(isNumericId), ...placesAmong(matched).map(({ id }) => id)];
}

/** Adds where some hits live. If a location has a searched name in it, so does any that ends the same from there on: that is kept with a comma first. */
export function learnPlaces(
  known: readonly string[],
  searched: readonly string[],
  locations: readonly (string | null)[],
): string[] {
  const names = searched.map((place) => partsOf(place)[0]);
  const learnt = [...searched, ...locations].flatMap((location) => {
    if (!location) return [];
    const parts = partsOf(location);
    const at = parts.findLastIndex((part) => names.includes(part));
    return [parts.join(','), ...(at < 0 ? [] : [`,${parts.slice(at).join(',')}`, parts[at] ?? ''])];
  });
  return [...new Set([...known, ...learnt])].slice(0, MOST_SPELLINGS);
}

export function isInPlace(known: readonly string[], location: string | null): boolean {
  const whole = partsOf(location ?? '').join(',');
  return known.some((place) => whole === place || (place.startsWith(',') && `,${whole}`.endsWith(place)));
}
