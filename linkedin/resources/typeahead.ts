import type { Match, NameType } from '../../core/lookups/typeahead.js';
import type { Strategy, Wire } from '../strategies.js';
import { graphql } from '../wire/http.js';
import { type Node, unexpectedShape } from '../wire/node.js';

const TYPES = { company: 'COMPANY', place: 'GEO', school: 'SCHOOL', industry: 'INDUSTRY' };
const PLACES = {
  typeaheadFilterQuery: { geoSearchTypes: ['MARKET_AREA', 'COUNTRY_REGION', 'ADMIN_DIVISION_1', 'CITY'] },
};
const INDUSTRIES = { typeaheadFilterQuery: { standardizationEntityType: 'industry' } };

/** One row that cannot be read fails them all, since it might be the best match. */
export function parseMatches(root: Node): Match[] {
  return root.result.elements('the matches').map((row) => {
    const [id, name] = [
      /:(\d+)$/.exec(row.get('trackingUrn').text ?? '')?.[1],
      row.get('title', 'text').text,
    ];
    if (!id || !name) throw unexpectedShape("a match's id or name");
    return { id, name, detail: row.get('subtitle', 'text').text };
  });
}

function ways({ ids }: Wire, name: NameType, keywords: string): Strategy<Match[]>[] {
  const [type, query] = [TYPES[name], name === 'place' ? PLACES : {}];
  return [
    ...ids.typeahead.map((decorationId) => ({
      name: decorationId,
      request: {
        path: 'voyagerSearchDashReusableTypeahead',
        query: { decorationId, q: 'type', type, keywords, query: name === 'industry' ? INDUSTRIES : query },
      },
      parse: parseMatches,
    })),
    ...ids.places.map((id) => ({
      name: id,
      request: graphql(id, { keywords, query, type, start: 0 }),
      parse: parseMatches,
    })),
  ];
}

export function typeahead(wire: Wire, type: NameType, name: string): Promise<Match[]> {
  return wire.firstOf('typeahead', ways(wire, type, name), {
    subject: `${type} ${name}`,
    control: () => ways(wire, 'place', 'Porto'),
  });
}
