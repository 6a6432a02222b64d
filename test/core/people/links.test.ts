import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { companyKeywordsIn, jobFiltersIn } from '../../../core/companies/given-searches.js';
import { AndanteError } from '../../../core/errors.js';
import { parseAddress } from '../../../core/people/address.js';
import { matchRulesSchema } from '../../../core/people/match/rules.js';
import { parseJobId, parsePostAddress, threadIdIn } from '../../../core/people/page-ids.js';
import { parseSalesAddress, withSalesLinksRead } from '../../../core/people/sales-address.js';
import { filtersIn } from '../../../core/people/search-address.js';

const MEMBER = `ACoAA${'x'.repeat(34)}`;
const POST = '7100000000000000012';
const postUrnIn = (text) => parsePostAddress(text).postUrn;

const FORMS = {
  plain: (path) => `https://www.linkedin.com/${path}`,
  'without a scheme': (path) => ` de.linkedin.com/${path}\n`,
  'from an email': (path) => `<https://www.linkedin.com/comm/${path}>`,
  'as Markdown': (path) => `[see](https://www.linkedin.com/${path})`,
  'encoded twice': (path) => encodeURIComponent(`https://www.linkedin.com/${path}`),
  'behind a sign-in': (path) =>
    `https://www.linkedin.com/login?session_redirect=${encodeURIComponent(`/${path}`)}`,
};

describe.each(Object.entries(FORMS))('a URL %s', (_name, form) => {
  test.each([
    ['in/ada-example/', parseAddress, { kind: 'person', publicId: 'ada-example' }],
    ['company/acme/jobs/', parseAddress, { kind: 'company', companySlug: 'acme' }],
    [`feed/update/urn:li:activity:${POST}/?trk=a`, postUrnIn, `urn:li:activity:${POST}`],
    ['jobs/view/planner-2-at-acme-4012345678/?trk=a', parseJobId, '4012345678'],
    ['jobs/collections/recommended/?currentJobId=4012345678', parseJobId, '4012345678'],
    ['messaging/thread/2-YWJj%3D%3D/?filter=unread', threadIdIn, '2-YWJj=='],
    ['search/results/people/?schoolFilter=%2212%22', (url) => filtersIn({ url }), { schoolFilter: ['12'] }],
    ['search/results/companies/?keywords=a%20b&origin=A', companyKeywordsIn, 'a b'],
    [
      'jobs/search/?keywords=c&geoId=1&location=Porto&f_TPR=r86400&distance=25',
      (url) => jobFiltersIn({ keywords: url }),
      { keywords: 'c', geoId: '1', postedWithinDays: 1 },
    ],
    ['sales/search/people?query=(keywords:a)', parseSalesAddress, { query: '(keywords:a)' }],
  ])('is read: %s', (path, read, expected) => {
    expect(read(form(path))).toEqual(expected);
  });
});

test('URNs and bare ids are read', () => {
  expect(postUrnIn(POST)).toBe(`urn:li:activity:${POST}`);
  expect(['7', 'urn:li:fsd_jobPosting:7'].map(parseJobId)).toEqual(['7', '7']);
  expect(threadIdIn(`urn:li:msg_conversation:(urn:li:fsd_profile:${MEMBER},2-YWJj==)`)).toBe('2-YWJj==');
  expect(parseSalesAddress('urn:li:fs_salesList:7')).toEqual({ kind: 'leadList', id: '7' });
  for (const type of ['organization', 'fs_salesCompany', 'fs_miniCompany', 'fsd_organizationalPage'])
    expect(parseAddress(`urn:li:${type}:7`)).toEqual({ kind: 'company', companyId: '7' });
});

test.each([
  [{ company: '1035', currentCompany: ['1'] }, { currentCompany: ['1', '1035'] }],
  [
    { company: '360', location: '10115' },
    { company: '360', location: '10115' },
  ],
  [
    { location: 'urn:li:fsd_geo:1', industry: ['urn:li:industry:4'] },
    { geoUrn: ['1'], industry: ['4'] },
  ],
  [{ school: 'urn:li:school:5' }, { schoolFilter: ['5'] }],
  [
    { pastCompany: ['linkedin.com/company/acme,-inc./?a=b, urn:li:company:2,3'] },
    { pastCompany: ['linkedin.com/company/acme,-inc./', '2', '3'] },
  ],
  [{ connectionOf: `urn:li:fsd_profile:${MEMBER}` }, { connectionOf: MEMBER }],
  [{ connectionOf: 'Ada-Example' }, { connectionOf: 'https://www.linkedin.com/in/ada-example' }],
])('the filters %j have one stored form', (given, stored) => {
  expect(filtersIn(given)).toEqual(stored);
  expect(filtersIn(stored)).toEqual(stored);
});

test.each([
  ['keywords=a&f_WT=2', 'f_WT'],
  ['f_C=1,2', 'f_C'],
  ['f_TPR=r3600', 'f_TPR'],
])('a job filter that cannot be applied is rejected by name: %s', (query, name) => {
  expect(() => jobFiltersIn({ url: `linkedin.com/jobs/search?${query}` })).toThrow(name);
});

test('rules and Sales Navigator filters take the links of companies', () => {
  const companies = ['linkedin.com/company/acme-freight/?trk=a', 'urn:li:company:1035'];
  expect(matchRulesSchema.parse({ profile: { companies } }).profile.companies).toEqual([
    'acme freight',
    '1035',
  ]);
  const sales = (id) => withSalesLinksRead({ filters: [{ type: 'CURRENT_COMPANY', values: [{ id }] }] });
  expect(sales('linkedin.com/sales/company/7').filters[0].values).toEqual([{ id: 'urn:li:organization:7' }]);
  expect(() => sales(companies[0])).toThrow('numeric id');
});

test('any link is read, or rejected with a reason', () => {
  const starts = [
    '',
    'urn:li:',
    'linkedin.com/company/',
    'linkedin.com/in/',
    'linkedin.com/jobs/search?f_C=',
  ];
  const readers = [
    parseJobId,
    threadIdIn,
    parsePostAddress,
    companyKeywordsIn,
    (url) => jobFiltersIn({ url }),
    (text) => filtersIn({ company: text }),
    (text) => filtersIn({ connectionOf: text }),
  ];
  fc.assert(
    fc.property(fc.constantFrom(...starts), fc.string({ unit: 'binary' }), (start, rest) => {
      for (const read of readers)
        try {
          read(start + rest);
        } catch (error) {
          expect(error).toBeInstanceOf(AndanteError);
        }
    }),
    { seed: 1, numRuns: 500 },
  );
});
