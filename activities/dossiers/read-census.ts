import { afterPage, CENSUS_PAGE, type Census, filtersOf, type Slice } from '../../core/dossiers/census.js';
import type { Company, CompanyRef } from '../../core/dossiers/company.js';
import { NO_SUCH_COMPANY } from '../../core/dossiers/company.js';
import { AndanteError } from '../../core/errors.js';
import type { PersonCard } from '../../core/people/person.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { readSearchPage } from '../people/read-search-page.js';

export async function requireCompany(linkedin: LinkedIn, ref: CompanyRef): Promise<Company> {
  const company = await linkedin.company(ref);
  if (!company) throw NO_SUCH_COMPANY;
  return company;
}

/** Reads the next page of a company's people, and gives the census after it. */
export async function readCensusPage(
  linkedin: LinkedIn,
  companyId: string,
  census: Census,
  slice: Slice,
): Promise<{ people: PersonCard[]; census: Census }> {
  try {
    const page = await readSearchPage(
      linkedin,
      filtersOf(slice, companyId),
      { start: slice.start ?? 0, count: CENSUS_PAGE },
      slice.geoId,
    );
    return {
      people: page.people,
      census: afterPage(census, { ...page, places: page.people.map(({ location }) => location) }),
    };
  } catch (error) {
    // LinkedIn shows some places by a name that its own lookup does not know.
    if (error instanceof AndanteError && error.code === 'invalid_request')
      return { people: [], census: afterPage(census, null) };
    throw error;
  }
}
