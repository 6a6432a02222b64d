import { AndanteError } from '../../core/errors.js';
import type { PeopleFilters } from '../../core/people/people-search.js';
import type { LinkedIn, PageRequest, SearchPage } from '../../linkedin/provider.js';

async function geoIdOf(linkedin: LinkedIn, place: string): Promise<string> {
  const geoId = await linkedin.findPlace(place);
  if (geoId) return geoId;
  throw new AndanteError(
    'invalid_request',
    "LinkedIn knows no place by the name in the search's `location`.",
    'Try a city, region or country as LinkedIn spells it, or give its id in `geoUrn`.',
  );
}

/** Reads one page of a people search. It gives the id of the place that it looked up, for later pages. */
export async function readSearchPage(
  linkedin: LinkedIn,
  { location, ...filters }: PeopleFilters,
  page: PageRequest,
  knownGeoId: string | null = null,
): Promise<SearchPage & { geoId: string | null }> {
  const geoId = location ? (knownGeoId ?? (await geoIdOf(linkedin, location))) : null;
  const placed = geoId ? { ...filters, geoUrn: [...(filters.geoUrn ?? []), geoId] } : filters;
  return { ...(await linkedin.searchPeople(placed, page)), geoId };
}
