import type { Company, CompanyCard, CompanyRef } from '../../core/companies/company.js';
import { percentDecode } from '../../core/text.js';
import type { Listing, PageRequest } from '../provider.js';
import { unlessMissing, type Wire } from '../strategies.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { itemsAmong, type Row } from './paging.js';
import { pageOfHits, searchStrategies } from './search.js';

export const numberIn = (urn: Node): string | undefined => /:\(?(\d+)[),]?[^:]*$/.exec(urn.text ?? '')?.[1];

/** LinkedIn's last band, and the only one with no end. */
const LARGEST_BAND = 10_001;

export function parseCompany(root: Node): Company | null {
  const listed = root.get('elements').expect('list', 'the company');
  const company = listed.exists ? listed.list[0] : root;
  if (!company) return null;
  const [companyId, name] = [numberIn(company.get('entityUrn')), company.get('name').text];
  if (!companyId || !name) throw unexpectedShape('the company');
  const [least, most] = [
    company.get('staffCountRange', 'start').number,
    company.get('staffCountRange', 'end').number,
  ];
  const office = company.get('headquarter');
  return {
    companyId,
    name,
    slug: company.get('universalName').text,
    tagline: company.get('tagline').text,
    description: company.get('description').text,
    website: company.get('companyPageUrl').or(company.get('websiteUrl')).text,
    industries: company
      .get('companyIndustries')
      .list.flatMap((industry) => industry.get('localizedName').text ?? []),
    specialities: company.get('specialities').list.flatMap((one) => one.text ?? []),
    headquarters: [office.get('city').text, office.get('country').text].filter(Boolean).join(', ') || null,
    type: company.get('companyType', 'localizedName').text,
    foundedYear: company.get('foundedOn', 'year').number,
    staffCount: company.get('staffCount').number,
    staffRange:
      least !== null && most !== null ? `${least}–${most}` : least === LARGEST_BAND ? `${least}+` : null,
    followers: company.get('followingInfo', 'followerCount').number,
  };
}

export function readCompany(wire: Wire, { companyId, companySlug }: CompanyRef): Promise<Company | null> {
  const bySlug = { q: 'universalName', universalName: companySlug };
  const requests = [
    ...[...wire.ids.company, undefined].map((decorationId) =>
      companyId
        ? { path: `organization/companies/${companyId}`, query: decorationId ? { decorationId } : undefined }
        : { path: 'organization/companies', query: { ...bySlug, decorationId } },
    ),
    ...(companyId ? [] : [{ path: 'voyagerOrganizationDashCompanies', query: bySlug }]),
  ];
  return unlessMissing(
    wire.firstOf(
      'company',
      requests.map((request, index) => ({
        name: wire.ids.company[index] ?? request.path.replace(/\/\d+$/, ''),
        request,
        parse: parseCompany,
      })),
      { subject: companyId ?? companySlug, mayBeMissing: true },
    ),
  );
}

function cardOf(hit: Node): Row<CompanyCard> {
  const companyId = /ompany:(\d+)/.exec(`${hit.get('trackingUrn').text} ${hit.get('entityUrn').text}`)?.[1];
  const slug = /\/company\/([^/?]+)/.exec(hit.get('navigationUrl').text ?? '')?.[1];
  if (!companyId) return 'unreadable';
  return {
    companyId,
    slug: slug ? percentDecode(slug) : null,
    name: hit.get('title', 'text').text,
    summary: hit.get('primarySubtitle', 'text').text,
  };
}

export function parseCompanySearch(root: Node, body: unknown, page: PageRequest): Listing<CompanyCard> {
  const { rows, ...paging } = pageOfHits(root, body, page, cardOf);
  return { ...paging, items: itemsAmong(rows) };
}

export function searchCompanies(
  wire: Wire,
  keywords: string,
  page: PageRequest,
): Promise<Listing<CompanyCard>> {
  const parse = (root: Node, body: unknown): Listing<CompanyCard> => parseCompanySearch(root, body, page);
  return wire.firstOf(
    'company_search',
    searchStrategies(wire, keywords, { resultType: 'COMPANIES' }, page, parse),
  );
}
