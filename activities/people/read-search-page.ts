import { AndanteError, forPrograms } from '../../core/errors.js';
import { bestOf, type Taken } from '../../core/lookups/typeahead.js';
import { type AskedName, namesIn, type PeopleFilters, withIds } from '../../core/people/people-search.js';
import type { LinkedIn, PageRequest, SearchPage } from '../../linkedin/provider.js';

/** A name with no match is refused, since a search without its filter would look right. */
export async function lookUpName(
  linkedin: LinkedIn,
  { filter, type, asked, into }: Omit<AskedName, 'into'> & { into: string },
): Promise<Taken> {
  const best = bestOf(await linkedin.typeahead(type, asked), asked);
  if (best) return { filter, asked, ...best };
  throw new AndanteError(
    'invalid_request',
    `LinkedIn knows no ${type} by the name in the search's ${filter}.`,
    forPrograms(
      `Spell it as LinkedIn does, with the help of GET /api/typeahead, or give its id in \`${into}\`.`,
      'Spell it as LinkedIn does.',
    ),
  );
}

/** Reads one page of a people search. It gives the matches that it took for names, which later pages need not look up. */
export async function readSearchPage(
  linkedin: LinkedIn,
  filters: PeopleFilters,
  page: PageRequest,
  known: readonly Taken[] = [],
): Promise<SearchPage & { matched: Taken[] }> {
  const found: (Taken & Pick<AskedName, 'into'>)[] = [];
  for (const name of namesIn(filters)) {
    const taken = known.find(({ filter, asked }) => filter === name.filter && asked === name.asked);
    found.push({ ...(taken ?? (await lookUpName(linkedin, name))), into: name.into });
  }
  const matched = found.map(({ into: _into, ...taken }) => taken);
  return { ...(await linkedin.searchPeople(withIds(filters, found), page)), matched };
}
