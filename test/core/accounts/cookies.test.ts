import { expect, test } from 'vitest';
import { parseCookieInput } from '../../../core/accounts/cookie-input.js';
import { cookieHeaders } from '../../../linkedin/wire/cookies.js';
import { inputText, samples } from '../../support/inputs.js';

const NOW = Date.UTC(2026, 0, 1);

function read(input) {
  const { cookies, userAgent } = parseCookieInput(input, NOW);
  const all = cookies.reveal();
  const { expiresAt } = all.find(({ name }) => name === 'li_at');
  return {
    ...Object.fromEntries(all.map(({ name, value }) => [name, value])),
    csrfToken: cookieHeaders(all)['csrf-token'],
    expiresAt: expiresAt && new Date(expiresAt).toISOString().replace('.000', ''),
    userAgent,
  };
}

const files = samples('cookies').filter(({ expected }) => expected.li_at);

test.each(files)(
  '$file, however it was saved',
  ({ file, expected: { discardedDomains: _others, ...expected } }) => {
    const text = inputText(file);
    for (const saved of [text, `\ufeff${text}`, text.replace(/\r?\n/g, '\r\n'), `\n  ${text}\n\n`]) {
      expect(read(saved)).toMatchObject(expected);
    }
  },
);

test.each(JSON.parse(inputText('cookie-fields.json')))('two fields: $note', ({ input, expected }) => {
  if (expected.refused) expect(() => read(input)).toThrow('li_at');
  else expect(read(input)).toMatchObject(expected);
});

test('document.cookie is refused by naming the missing cookie and no value', () => {
  expect(() => read(inputText('cookie-document-cookie.txt'))).toThrow(/^There is no li_at cookie[^=]*$/);
});

test.each([
  [
    'bash',
    `curl 'https://www.linkedin.com/x' \\\n  -b 'li_at=AQEDa; JSESSIONID="ajax:1"' \\\n  -H 'user-agent: B/1 (X; Y)'`,
  ],
  [
    'bash with escapes',
    `curl 'https://www.linkedin.com/x' -H $'Cookie: a=\\u0021; li_at=AQEDa; JSESSIONID="ajax:1"' -A 'B/1 (X; Y)'`,
  ],
  [
    'cmd',
    'curl ^"https://www.linkedin.com/x^" ^\r\n  -b ^"li_at=AQEDa; JSESSIONID=^\\^"ajax:1^\\^"^" ^\r\n  -H ^"user-agent: B/1 (X; Y)^"',
  ],
])('a request copied as cURL for %s', (_shell, command) => {
  expect(read(command)).toMatchObject({ li_at: 'AQEDa', csrfToken: 'ajax:1', userAgent: 'B/1 (X; Y)' });
});

test.each([
  ["another site's request", `curl 'https://other.example/' -b 'li_at=AQEDa'`, 'no li_at'],
  ['an expired cookie', [{ name: 'li_at', value: 'AQEDa', expirationDate: 1 }], 'expired'],
  ['JSON cut short', '[{"name": "li_at", "value": "AQED', 'cut short'],
])('%s is refused', (_name, input, cause) => {
  expect(() => read(input)).toThrow(cause);
});
