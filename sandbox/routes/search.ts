import { collection, Entity } from '../http/render.js';
import { BadRequest, valueAt } from '../http/restli.js';
import type { Route, Visit } from '../http/route.js';
import { COMPANIES, schoolId } from '../world/companies.js';
import { geoId, type Member } from '../world/people.js';
import { INDUSTRIES, PLACES, plain } from '../world/vocabulary.js';
import { displayName, distanceTo, profileLink, profileUrn } from './entities.js';

const CEILING = 1000;

const PAYWALL = new Entity(
  'com.linkedin.voyager.dash.premium.PremiumUpsellSlotContent',
  'urn:li:fsd_upsell:1',
  {
    title: { text: 'Estás a un paso de búsquedas ilimitadas' },
    actionUrl:
      'https://www.linkedin.com/premium/products/?upsellOrderOrigin=premium_people_search_usage_upsell_drop&upsellSlotId=SEARCH_RESULT_PAYWALL_PEOPLE_DROP',
  },
);

function passes(
  { state: { world }, viewer }: Visit,
  member: Member,
  [key, value]: [string, string],
  isForOwnConnections: boolean,
): boolean {
  switch (key) {
    case 'resultType':
      return value === 'PEOPLE';
    case 'currentCompany':
      return member.company.id === value;
    case 'pastCompany':
      return world.careerOf(member).positions.some(({ company, to }) => to !== null && company.id === value);
    case 'geoUrn':
      return geoId(member.place) === value;
    case 'schoolFilter':
      return world.careerOf(member).educations.some(({ school }) => schoolId(school) === value);
    case 'industry':
      return String(member.company.industry) === value;
    case 'profileLanguage':
      return (world.careerOf(member).onlyMultiLocale ? 'pt' : 'en') === value;
    case 'network':
      return ' FSO'[world.degree(viewer, member)] === value;
    case 'firstName':
    case 'lastName':
      return plain(member[key]) === plain(value);
    case 'connectionOf': {
      const other = value.startsWith('ACoAA') ? world.find(value) : undefined;
      if (!other || world.degree(other, member) !== 1) return false;
      // Anyone's shared connections can be searched, but the rest only for a connection who shows them.
      return isForOwnConnections || (other.connectionsVisible && world.degree(viewer, other) === 1);
    }
    default:
      throw new BadRequest(`Unknown filter ${key}`);
  }
}

function hitOf(visit: Visit, member: Member): Entity {
  const distance = distanceTo(visit, member);
  const isAnonymous = member.anonymous && distance === 'DISTANCE_3';
  return new Entity(
    'com.linkedin.voyager.dash.search.EntityResultViewModel',
    `urn:li:fsd_entityResultViewModel:(${profileUrn(member)},SEARCH_SRP,DEFAULT)`,
    {
      trackingUrn: `urn:li:member:${isAnonymous ? 'headless' : 1000 + member.index}`,
      title: { text: isAnonymous ? 'LinkedIn Member' : displayName(member) },
      primarySubtitle: { text: member.headline },
      secondarySubtitle: { text: PLACES[member.place] },
      navigationUrl: isAnonymous
        ? 'https://www.linkedin.com/search/results/people/headless?origin=FACETED_SEARCH'
        : profileLink(member),
      entityCustomTrackingInfo: { memberDistance: isAnonymous ? 'OUT_OF_NETWORK' : distance },
    },
  );
}

function companySearch(words: string[], start: number, count: number, itemKey: string): unknown {
  const matches = COMPANIES.filter(({ name }) => words.every((word) => plain(name).includes(word)));
  const items = matches.slice(start, start + count).map(({ id, slug, name, industry }) => ({
    [itemKey]: {
      entityResult: {
        trackingUrn: `urn:li:company:${id}`,
        title: { text: name },
        primarySubtitle: { text: INDUSTRIES[industry] },
        navigationUrl: `https://www.linkedin.com/company/${slug}/`,
      },
    },
  }));
  return {
    ...collection([{ items }], { start, count, total: matches.length }),
    metadata: { totalResultCount: matches.length },
  };
}

function search(visit: Visit, within: string, facets: [string, unknown][], itemKey: string): unknown {
  const { asked, state, viewer, effect } = visit;
  const { start, count } = asked.page(within);
  const words = plain(asked.text(`${within}query.keywords`) ?? '')
    .split(' ')
    .filter(Boolean);
  if (facets.some(([key, values]) => key === 'resultType' && String(values) === 'COMPANIES'))
    return companySearch(words, start, count, itemKey);
  const isForOwnConnections = facets.some(([key, values]) => key === 'network' && String(values) === 'F');
  const matches = state.world.all().filter((member) => {
    const text = words.length > 0 ? plain(`${displayName(member)} ${member.headline}`) : '';
    const fits = ([key, values]: [string, unknown]): boolean =>
      Array.isArray(values) &&
      values.some((value) => passes(visit, member, [key, String(value)], isForOwnConnections));
    return member !== viewer && words.every((word) => text.includes(word)) && facets.every(fits);
  });
  const total = Math.min(matches.length, CEILING);
  if (start >= total)
    return { ...collection([], { start, count, total: 0 }), metadata: { totalResultCount: null } };
  // Hidden members are counted but not served, which makes short pages that are not the last.
  const hits = matches.slice(start, Math.min(start + count, total)).filter((member) => !member.hidden);
  // Past its monthly allowance, an account is not refused: it gets three hits.
  const served = effect?.endsWith('search_limit') ? hits.slice(0, 3) : hits;
  const card =
    effect === 'search_limit' ? { upsell: PAYWALL } : { upsell: { slotId: 'SEARCH_RESULT_UPSELL' } };
  const clusters = [
    { items: [{ [itemKey]: { entityResult: null, feedbackCard: {} } }, { [itemKey]: card }] },
    { items: served.map((member) => ({ [itemKey]: { entityResult: hitOf(visit, member) } })) },
  ];
  return {
    ...collection(start % 20 === 0 ? clusters : clusters.reverse(), { start, count, total }),
    metadata: { totalResultCount: matches.length },
  };
}

export const searchRoutes: Route[] = [
  {
    operation: 'search_people',
    matches: (asked) =>
      asked.isQuery(
        'voyagerSearchDashClusters',
        'b0928897b71bd00a5a7291755dcd64f0',
        '9a78a658089851e133c5b7bb2b4baee5',
      ),
    answer(visit) {
      const pairs = valueAt(visit.asked.input, 'variables.query.queryParameters');
      if (!Array.isArray(pairs)) throw new BadRequest('Expected a list of filters');
      return {
        data: {
          searchDashClustersByAll: search(
            visit,
            'variables.',
            pairs.map(({ key, value }) => [key, value]),
            'item',
          ),
        },
      };
    },
  },
  {
    operation: 'search_people',
    matches: (asked) => asked.path === 'search/dash/clusters' && asked.text('q') === 'all',
    answer: (visit) =>
      search(
        visit,
        '',
        Object.entries(valueAt(visit.asked.input, 'query.queryParameters') ?? {}),
        'itemUnion',
      ),
  },
];
