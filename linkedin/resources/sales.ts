import { splitName } from '../../core/people/person.js';
import {
  queryInSalesUrl,
  SALES_CEILING,
  type SalesLead,
  type SalesSearch,
} from '../../core/people/sales-search.js';
import type { Listing, PageRequest } from '../provider.js';
import type { Wire } from '../strategies.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { Encoded } from '../wire/restli.js';
import { degreeOf } from './identity.js';

function leadOf(row: Node): SalesLead[] {
  // The rest of the URN changes from one search to the next.
  const salesNavId = /\((ACw[\w-]+),/.exec(row.get('entityUrn').text ?? '')?.[1];
  const [position] = row.get('currentPositions').list;
  const [title = null, company = null] = [position?.get('title').text, position?.get('companyName').text];
  if (!salesNavId) return [];
  const headline = [title, company].filter(Boolean).join(' at ') || null;
  return [
    {
      salesNavId,
      publicId: null,
      memberId: null,
      ...splitName(row.get('fullName').text),
      headline,
      location: row.get('geoRegion').text,
      degree: degreeOf(`DISTANCE_${row.get('degree').number}`),
      title,
      company,
    },
  ];
}

export function searchSalesLeads(
  wire: Wire,
  { url, keywords, filters }: SalesSearch,
  page: PageRequest,
): Promise<Listing<SalesLead>> {
  const query = url
    ? new Encoded(queryInSalesUrl(url))
    : {
        keywords,
        filters: filters?.map(({ type, values }) => ({
          type,
          values: values.map(({ exclude, ...value }) => ({
            ...value,
            selectionType: exclude ? 'EXCLUDED' : 'INCLUDED',
          })),
        })),
      };
  const parse = (root: Node): Listing<SalesLead> => {
    const rows = root.elements('the leads');
    const [items, total, next] = [
      rows.flatMap(leadOf),
      root.get('paging', 'total').number,
      page.start + page.count,
    ];
    if (rows.length > 1 && items.length === 0) throw unexpectedShape("the leads' ids");
    return {
      items,
      total,
      nextStart: rows.length > 0 && next < Math.min(total ?? Infinity, SALES_CEILING) ? next : null,
    };
  };
  return wire.firstOf(
    'a Sales Navigator search',
    wire.ids.salesSearch.map((decorationId) => ({
      name: decorationId,
      request: {
        sales: true,
        path: 'salesApiLeadSearch',
        query: { q: 'searchQuery', ...page, decorationId, query },
        inline: true,
      },
      parse,
    })),
  );
}
