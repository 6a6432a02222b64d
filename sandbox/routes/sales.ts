import { collection } from '../http/render.js';
import { BadRequest } from '../http/restli.js';
import { orMissing, Refusal, type Route, type Visit } from '../http/route.js';
import type { Member } from '../world/people.js';
import { PLACES } from '../world/vocabulary.js';

const SAVED_SEARCHES = [
  { id: 1_904_417_001, name: 'Supply planners', keywords: 'supply planner' },
  { id: 1_904_417_002, name: 'Recruiters', keywords: 'recruiter' },
  { id: 1_904_417_003, name: 'Recruiters', keywords: 'talent partner' },
];

/** More than a page of them. Each has the members from its `first` on. */
const LEAD_LISTS = Array.from({ length: 27 }, (_, place) => ({
  id: `73000000000000001${String(place).padStart(2, '0')}`,
  name: place === 26 ? 'Autumn fair' : `List ${place + 1}`,
  first: 100 + place,
  entityCount: 40,
}));

function assertSeat({ cookies }: Visit): void {
  if (!cookies.li_a) throw new Refusal({ status: 401, body: { status: 401 } });
}

function membersOf({ state: { world } }: Visit, listId: string): Member[] {
  const { first, entityCount } = orMissing(LEAD_LISTS.find(({ id }) => id === listId));
  return Array.from({ length: entityCount }, (_, place) => world.at(first + place)).filter(
    ({ hidden }) => !hidden,
  );
}

function matchesOf(visit: Visit): Member[] {
  const {
    asked,
    state: { world },
    viewer,
  } = visit;
  const filter = (type: string): string | undefined =>
    asked.text('query.filters.0.type') === type ? asked.needs('query.filters.0.values.0.id') : undefined;
  const [listId, relationship] = [
    filter('LEAD_LIST') ?? asked.text('query.list.includedValues.0.id'),
    filter('RELATIONSHIP'),
  ];
  if (listId) return membersOf(visit, listId);
  const saved =
    asked.text('q') === 'savedSearchId'
      ? orMissing(SAVED_SEARCHES.find(({ id }) => String(id) === asked.text('savedSearchId')))
      : undefined;
  const words = (saved?.keywords ?? asked.text('query.keywords') ?? '').toLowerCase().split(' ');
  return world
    .all()
    .filter(
      (member) =>
        words.every((word) => member.headline.toLowerCase().includes(word)) &&
        (!relationship || ' FSO'[world.degree(viewer, member)] === relationship),
    );
}

function leadSearch(visit: Visit): unknown {
  assertSeat(visit);
  const { start, count } = visit.asked.page();
  if (start >= 2500) throw new BadRequest('Past the ceiling');
  const matches = matchesOf(visit);
  const rows = matches.slice(start, start + count).map((member) => ({
    entityUrn: `urn:li:fs_salesProfile:(${member.salesNavId},NAME_SEARCH,t${start})`,
    objectUrn: `urn:li:member:${1000 + member.index}`,
    fullName: `${member.firstName} ${member.lastName}`,
    geoRegion: PLACES[member.place],
    degree: visit.state.world.degree(visit.viewer, member),
    currentPositions: [{ title: member.title, companyName: member.company.name, current: true }],
  }));
  return collection(rows, { start, count, total: matches.length });
}

export const salesRoutes: Route[] = [
  {
    operation: 'sales_search',
    matches: (asked) => /^\/sales-api\/salesApi(Lead|People)Search$/.test(asked.path),
    answer: leadSearch,
  },
  {
    operation: 'sales_saved_searches',
    matches: (asked) =>
      asked.path === '/sales-api/salesApiSavedSearchesV2' && asked.text('decoration') !== undefined,
    answer(visit) {
      assertSeat(visit);
      const { start, count } = visit.asked.page();
      return collection(SAVED_SEARCHES.slice(start, start + count), { start, count });
    },
  },
  {
    operation: 'sales_lists',
    matches: (asked) => asked.path === '/sales-api/salesApiLists',
    answer(visit) {
      assertSeat(visit);
      const { start, count } = visit.asked.page();
      const lists = LEAD_LISTS.slice(start, start + count).map(({ first: _first, ...list }) => list);
      // The ids go out as numbers, which a JSON parser rounds.
      const body = JSON.stringify(collection(lists, { start, count, total: LEAD_LISTS.length })).replace(
        /"(\d{19})"/g,
        '$1',
      );
      throw new Refusal({ status: 200, body });
    },
  },
];
