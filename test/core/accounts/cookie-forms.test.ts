import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cookieInputSchema, parseCookieInput } from '../../../core/accounts/cookie-input.js';
import { cookieHeaders } from '../../../linkedin/wire/cookies.js';
import { holdsFor, isStorable, mutatedText, unlessRejected } from '../../support/mutations.js';

const NOW = Date.UTC(2026, 0, 1);
const EXPIRES = NOW / 1000 + 3600;
const PAGE = 'https://www.linkedin.com/feed/';

const read = (input) => parseCookieInput(input, NOW).cookies.reveal();
const pairsOf = (cookies) => cookies.map(({ name, value }) => [name, value]);
const headerOf = (cookies) => cookieHeaders(cookies).cookie;

/** Each way to paste cookies, as the tool that makes it would write them. */
const FORMS = {
  header: (cookies) => `Cookie: ${headerOf(cookies)}`,
  bash: (cookies) => `curl '${PAGE}' \\\n  -b '${headerOf(cookies).replaceAll("'", "'\\''")}'`,
  bashWithEscapes: (cookies) => `curl '${PAGE}' -H $'Cookie: ${headerOf(cookies).replace(/['\\]/g, '\\$&')}'`,
  cmd: (cookies) =>
    `curl ^"${PAGE}^" ^\r\n  -b ^"${headerOf(cookies)
      .replace(/["\\]/g, '\\$&')
      .replace(/[^\w ]/g, '^$&')}^"`,
  netscape: (cookies) =>
    cookies
      .map(({ name, value }) => `.linkedin.com\tTRUE\t/\tTRUE\t${EXPIRES}\t${name}\t${value}`)
      .join('\n'),
  json: (cookies) =>
    JSON.stringify(cookies.map((one) => ({ ...one, domain: '.linkedin.com', expirationDate: EXPIRES }))),
  storageState: (cookies) => JSON.stringify({ cookies: cookies.map((one) => ({ ...one, expires: -1 })) }),
};

const SESSION = [
  { name: 'li_at', value: 'AQEDa-b_c' },
  { name: 'JSESSIONID', value: '"ajax:1"' },
];
const jars = fc
  .uniqueArray(
    fc.record({
      name: fc.stringMatching(/^x[\w.-]{0,8}$/),
      value: fc.string({ unit: fc.constantFrom(...'an1=&:%"\'\\$^`{}|'), minLength: 1 }),
    }),
    { selector: ({ name }) => name, maxLength: 4 },
  )
  .map((others) => [...others, ...SESSION]);

test.each(Object.keys(FORMS))('cookies read back as they were written in the form %s', (form) =>
  holdsFor(jars, (cookies) => expect(pairsOf(read(FORMS[form](cookies)))).toEqual(pairsOf(cookies)), 50),
);

async function expectCookiesOrRejection(input) {
  const cookies = await unlessRejected(() => read(input));
  if (!cookies) return;
  expect(cookies).toSatisfy(isStorable);
  expect(headerOf(cookies)).toMatch(/^[\x20-\x7e]+$/);
}

test('damaged cookies are rejected, or make a valid header', () =>
  holdsFor(mutatedText(...Object.values(FORMS).map((form) => form(SESSION))), expectCookiesOrRejection, 500));

test('JSON of any other shape is rejected, or makes a valid header', () => {
  const field = fc.oneof(fc.constantFrom('li_at', 'AQEDa', 1e308, null), fc.jsonValue({ maxDepth: 1 }));
  const record = fc.dictionary(
    fc.constantFrom('name', 'value', 'domain', 'expires', 'cookies', 'li_at'),
    field,
  );
  return holdsFor(
    fc.oneof(record, fc.array(fc.oneof(record, field))),
    (json) => expectCookiesOrRejection(cookieInputSchema.parse(json)),
    200,
  );
});

test('an expiry that no date can hold counts as none', () => {
  expect(read([{ name: 'li_at', value: 'AQEDa', expires: 1e308 }])).toEqual([
    { name: 'li_at', value: 'AQEDa' },
  ]);
});

// A pattern that backtracks would take minutes over any of these.
test.each([' ', '"', "'", '\\', '^', '\t'])(
  'the longest text allowed, full of %j, is rejected',
  (character) => {
    for (const start of ['a', 'curl a'])
      expect(() => read(`${start}${character.repeat(999_000)}z`)).toThrow('li_at');
  },
);
