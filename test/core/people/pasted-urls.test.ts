import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCompanyRef } from '../../../core/companies/company.js';
import { parseAuthor } from '../../../core/lists/author.js';
import { parseAddress } from '../../../core/people/address.js';
import { parseJobId, parsePostAddress, threadIdIn } from '../../../core/people/page-ids.js';
import { parseSalesAddress } from '../../../core/people/sales-address.js';
import { filtersIn } from '../../../core/people/search-address.js';
import { readCompany } from '../../../core/people/typed-company.js';
import { encodeRestli } from '../../../linkedin/wire/restli.js';
import { parseRestli } from '../../../sandbox/http/restli.js';
import { holdsFor, isStorable, mutatedText, unlessRejected } from '../../support/mutations.js';

const SITE = 'https://www.linkedin.com';
const POST = `${SITE}/posts/ada-lind_our-prices-activity-7100000000000000001-AbCd`;

const wordOf = (characters) =>
  fc.string({ unit: fc.constantFrom(...characters), maxLength: 12 }).map((middle) => `a${middle}z`);
const keywords = wordOf('a é太😀&=+#%?,:()\'"');

const WRAPPINGS = [
  (url) => url,
  (url) => `${url.replace('https://www', 'de')}/?trk=share#top`,
  (url) => `<a href="${url}">Profile</a>`,
  (url) => `[Profile](${url})`,
  (url) => `${SITE}/authwall?sessionRedirect=${encodeURIComponent(url)}`,
  (url) => `https://www.google.com/url?q=${encodeURIComponent(url)}&sa=D`,
];

test("a profile's or a company's URL reads back as its slug, however it is wrapped", () =>
  holdsFor(
    fc.tuple(wordOf('ab1-é太ж'), fc.constantFrom(...WRAPPINGS), fc.constantFrom(String, encodeURIComponent)),
    ([slug, wrap, encode]) => {
      expect(parseAddress(wrap(`${SITE}/in/${encode(slug)}`))).toEqual({ kind: 'person', publicId: slug });
      expect(parseAddress(wrap(`${SITE}/company/${encode(slug)}`))).toEqual({
        kind: 'company',
        companySlug: slug,
      });
    },
    200,
  ));

test("a search's URL reads back as its filters", () =>
  holdsFor(
    fc.record({ keywords, geoUrn: fc.uniqueArray(fc.nat().map(String), { minLength: 1, maxLength: 5 }) }),
    (filters) => {
      const query = new URLSearchParams({ ...filters, geoUrn: JSON.stringify(filters.geoUrn), origin: 'X' });
      expect(filtersIn({ url: `${SITE}/search/results/people/?${query}` })).toEqual(filters);
    },
    100,
  ));

test("a Sales Navigator search's URL reads back as its query", () =>
  holdsFor(
    fc.record({ keywords, filters: fc.array(fc.record({ text: keywords }), { maxLength: 3 }) }),
    (search) => {
      const url = `${SITE}/sales/search/people?query=${encodeURIComponent(encodeRestli(search))}&page=2`;
      expect(parseRestli(parseSalesAddress(url).query)).toEqual(search);
    },
    100,
  ));

const PAGES = [
  ...WRAPPINGS.map((wrap) => wrap(`${SITE}/in/zo%C3%A9-lind`)),
  `${SITE}/company/velmora/about`,
  `${SITE}/sales/lead/ACwA${'a'.repeat(35)},NAME_SEARCH,x`,
  'urn:li:fsd_company:42',
  'https://velmora.example/about',
];

test.each([
  ['a profile', parseAddress, PAGES],
  ['a company', parseCompanyRef, PAGES],
  ['a do-not-contact entry', readCompany, PAGES],
  ['an author', parseAuthor, PAGES],
  ['a job', parseJobId, [`${SITE}/jobs/view/buyer-42/`, `${SITE}/jobs/search/?currentJobId=42`]],
  ['a conversation', threadIdIn, [`${SITE}/messaging/thread/2-YWJj%3D%3D/`]],
  ['a post', parsePostAddress, [POST, `${SITE}/feed/update/urn%3Ali%3AugcPost%3A7100000000000000001/`]],
  [
    'a search',
    (url) => filtersIn({ url }),
    [`${SITE}/search/results/people/?keywords=a%20b&geoUrn=%5B%221%22%5D&network=["F"]&title=x`],
  ],
  [
    'a Sales Navigator search',
    parseSalesAddress,
    [
      `${SITE}/sales/search/people?query=(filters%3AList((type%3AREGION))%2Ckeywords%3Aa%2520b)&page=2`,
      `${SITE}/sales/lists/people/42?sortOrder=ASC`,
    ],
  ],
])('a damaged URL of %s is read or rejected', (_what, parse, urls) =>
  holdsFor(
    // The API rejects a NUL before any parser sees it, but not its escape.
    mutatedText(...urls).filter(isStorable),
    async (url) => expect(await unlessRejected(() => parse(url))).toSatisfy(isStorable),
    300,
  ),
);

test("a post's URL with a NUL in its author names the post alone", () => {
  expect(parsePostAddress(POST.replace('ada-', 'ada%00'))).toEqual({
    postUrn: 'urn:li:activity:7100000000000000001',
  });
});
