import { collection } from '../http/render.js';
import { BadRequest } from '../http/restli.js';
import type { Route, Visit } from '../http/route.js';
import { COMPANIES, schoolId } from '../world/companies.js';
import { geoId } from '../world/people.js';
import { INDUSTRIES, PLACES, plain, SCHOOLS } from '../world/vocabulary.js';

const NAMED: Record<string, [urn: string, name: string, detail?: string][]> = {
  GEO: PLACES.map((name, place) => [`geo:${geoId(place)}`, name]),
  COMPANY: COMPANIES.map(({ id, name, industry }) => [`company:${id}`, name, INDUSTRIES[industry]]),
  SCHOOL: SCHOOLS.map((name) => [`school:${schoolId(name)}`, name]),
  INDUSTRY: INDUSTRIES.map((name, id) => [`industry:${id}`, name]),
};

function matches({ asked }: Visit, within: string): unknown {
  const [named, typed] = [NAMED[asked.needs(`${within}type`)], plain(asked.needs(`${within}keywords`))];
  if (!named) throw new BadRequest('Unknown type');
  const rows = named
    .filter(([, name]) => ` ${plain(name)}`.includes(` ${typed}`))
    .map(([urn, text, detail]) => ({
      title: { text },
      subtitle: detail ? { text: detail } : null,
      trackingUrn: `urn:li:${urn}`,
    }));
  return collection(rows.slice(0, 10));
}

/** The name in the request log stands for every type. */
const operation = 'geo_typeahead';

export const typeaheadRoutes: Route[] = [
  {
    operation,
    matches: (asked) =>
      asked.path === 'voyagerSearchDashReusableTypeahead' &&
      asked.hasDecoration('search.typeahead.ReusableTypeaheadCollection-27'),
    answer: (visit) => matches(visit, ''),
  },
  {
    operation,
    matches: (asked) =>
      asked.isQuery(
        'voyagerSearchDashReusableTypeahead',
        'f4b5dab74a7f77bb04289c36f40c7338',
        '57a4fa1dd92d3266ed968fdbab2d7bf5',
      ),
    answer: (visit) => ({ data: { searchDashReusableTypeaheadByType: matches(visit, 'variables.') } }),
  },
];
