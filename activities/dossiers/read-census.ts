import { afterPage, CENSUS_PAGE, type Census, filtersOf, type Slice } from '../../core/dossiers/census.js';
import { bestOf } from '../../core/lookups/typeahead.js';
import type { PersonCard } from '../../core/people/person.js';
import type { LinkedIn } from '../../linkedin/provider.js';

/** Reads the next page of a company's people, and gives the census after it. */
export async function readCensusPage(
  linkedin: LinkedIn,
  companyId: string,
  census: Census,
  slice: Slice,
): Promise<{ people: PersonCard[]; census: Census }> {
  const { place } = slice;
  const geoId = slice.geoId ?? (place ? bestOf(await linkedin.typeahead('place', place), place)?.id : null);
  // LinkedIn shows some places by a name that its own lookup does not know.
  if (geoId === undefined) return { people: [], census: afterPage(census, null) };
  const page = await linkedin.searchPeople(filtersOf({ ...slice, geoId }, companyId), {
    start: slice.start ?? 0,
    count: CENSUS_PAGE,
  });
  return {
    people: page.people,
    census: afterPage(census, { ...page, geoId, places: page.people.map(({ location }) => location) }),
  };
}
