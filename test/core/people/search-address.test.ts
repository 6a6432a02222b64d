import { expect, test } from 'vitest';
import { parseSalesAddress } from '../../../core/people/sales-address.js';
import { filtersIn } from '../../../core/people/search-address.js';

const people = (query) => filtersIn({ url: `https://www.linkedin.com/search/results/people/?${query}` });
const sales = (rest) => parseSalesAddress(`https://www.linkedin.com/sales/${rest}`);
const FRIEND = `ACoAA${'x'.repeat(34)}`;

test.each([
  [
    'keywords=supply%20planner+C%2B%2B&origin=GLOBAL_SEARCH_HEADER&sid=a%2Cb&page=3',
    { keywords: 'supply planner C++' },
  ],
  [
    'geoUrn=%5B%22103644278%22%2C%221%22%5D&network=%5B%22F%22%2C%22S%22%5D',
    { geoUrn: ['103644278', '1'], network: ['F', 'S'] },
  ],
  [
    'currentCompany=[280603]&schoolFilter="12"&industry=%5B%5D',
    { currentCompany: ['280603'], schoolFilter: ['12'] },
  ],
  [`connectionOf=%5B%22${FRIEND}%22%5D&titleFreeText=CTO`, { connectionOf: FRIEND, title: 'CTO' }],
  [
    'facetPastCompany=%5B12345678901234567891%5D&amp;firstName=Ilse#top',
    { pastCompany: ['12345678901234567891'], firstName: 'Ilse' },
  ],
])('the address of a search gives its filters: %s', (query, filters) => {
  expect(people(query)).toEqual(filters);
});

test.each([
  ['keywords=a&followerOf=%22ACoAA%22&openToVolunteer=true', 'followerOf, openToVolunteer'],
  ['keywords=a&company=Norvane', 'company'],
  [`connectionOf=["${FRIEND}","${FRIEND}y"]`, 'connectionOf'],
  ['network=["X"]', 'network'],
  ['geoUrn=["Porto"]', 'geoUrn'],
  ['keywords=a&keywords=b', 'keywords'],
  ['origin=SWITCH_SEARCH_VERTICAL', 'no keywords and no filter'],
])('a filter that cannot be honoured is refused by name: %s', (query, named) => {
  expect(() => people(query)).toThrow(named);
});

test.each([
  'https://www.linkedin.com/search/results/all/?keywords=a',
  'https://linkedin.com.example/search/results/people/?keywords=a',
])('%s is no search for people', (url) => expect(() => filtersIn({ url })).toThrow('not the URL'));

test.each([
  ['search/people?savedSearchId=19&sessionId=a%3D', { kind: 'savedSearch', id: '19' }],
  ['search/people?query=(recentSearchParam%3A(id%3A1))&recentSearchId=7', { kind: 'recentSearch', id: '7' }],
  [
    'lists/people/7300000000000000126?sortCriteria=CREATED_TIME',
    { kind: 'leadList', id: '7300000000000000126' },
  ],
  [
    'search/people#query=(recentSearchParam%3A(id%3A1%2CdoLogHistory%3Atrue)%2Ckeywords%3Aa%2520b)&page=2',
    { query: '(keywords:a%20b)' },
  ],
  ['search/people?savedSearchId=19&query=(keywords:a,recentSearchParam:(id:1))', { query: '(keywords:a)' }],
])('a Sales Navigator address gives its search: %s', (rest, search) => {
  expect(sales(rest)).toEqual(search);
});

test.each([
  ['search/company?savedSearchId=19', 'accounts'],
  ['search/people?savedSearchId=19&lastViewedAt=17', 'lastViewedAt'],
  ['search/people?query=(keywords:a', 'cut short'],
  ['search/people', 'no filters'],
])('a Sales Navigator address is refused with its reason: %s', (rest, reason) => {
  expect(() => sales(rest)).toThrow(reason);
});
