import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { createLogger } from '../../core/logger.js';
import { redactReply } from '../../core/redact.js';
import { Secret } from '../../core/secret.js';
import { createCipher } from '../../core/store/cipher.js';

function logged(use) {
  const lines = [];
  use(createLogger({ level: 'info', destination: { write: (line) => lines.push(line) } }));
  return lines.join('');
}

test('a secret prints as [REDACTED] in every way', () => {
  const secret = new Secret('MARKED');
  for (const text of [`${secret}`, JSON.stringify({ secret }), inspect({ secret }, { showHidden: true })]) {
    expect(text).toContain('[REDACTED]');
    expect(text).not.toContain('MARKED');
  }
});

describe('the log', () => {
  test.each(
    'li_at JSESSIONID Cookie cookies AUTHORIZATION password secret token api_key apiKey proxy_url webhookUrl'.split(
      ' ',
    ),
  )('hides the key %s at any depth', (key) => {
    const text = logged((logger) =>
      logger.child({ [key]: 'MARKED' }).info({ a: [{ [key]: 'MARKED', kept: 'plain' }] }),
    );
    expect(text).toContain('plain');
    expect(text).not.toContain('MARKED');
  });

  test.each([
    'Cookie: a=1; b=MARKED',
    'sent li_at=MARKED; to it',
    'JSESSIONID="ajax:MARKED"',
    '{"password":"MARKED too"}',
    'Bearer MARKED-token',
    'key voy_MARKED0123',
    'via http://user:MARKED@proxy.example:8080',
    'POST https://hooks.slack.com/services/T0/B0/MARKED failed',
  ])('hides %s in messages, stacks and causes', (text) => {
    const line = logged((logger) => logger.error({ err: new Error(text, { cause: new Error(text) }) }, text));
    expect(line).toContain('secrets.test.ts');
    expect(line).not.toContain('MARKED');
  });
});

test.each([
  'body.secret: Too small: expected string to have >=1 characters',
  'body.cookies.0.name: Invalid input',
  'body.proxyUrl: Expected a URL',
  'LinkedIn does not accept the cookies: the member is signed out.',
  'It asks for Basic authentication, or a Bearer credential.',
  '"https://www.linkedin.com/in/ada-1815/" is not a company',
  '"https://example.com/about/our-team" is not a LinkedIn address',
])('a reply keeps %s', (text) => {
  expect(redactReply(text)).toBe(text);
});

test.each([
  'body.x: Unrecognized key: "secret: MARKED"',
  'body.secret=MARKED',
  'Cookie: a=1; b=MARKED',
  '{"cookies": "MARKED"}',
  'Basic MARKEDMARKED',
  'https://www.linkedin.com/in/ada?x=MARKED',
  'https://linkedin.com.evil.example/MARKED',
  'https://example.com/hook/MARKED',
])('a reply hides the secret in %s', (text) => {
  expect(redactReply(text)).not.toContain('MARKED');
});

test("the log still hides a profile's address, which names a person", () => {
  expect(logged((logger) => logger.info('at https://www.linkedin.com/in/ada'))).not.toContain('ada');
});

describe('the cipher', () => {
  const [older, newer] = ['a', 'b'].map((letter) => letter.repeat(32));
  const cipher = (...keys) => createCipher(new Secret(keys));
  const sealed = cipher(older).seal(new Secret('MARKED'), 'row 1');

  test('opens with an older key, and names a key that it lacks', () => {
    expect(cipher(newer, older).open(sealed, 'row 1').reveal()).toBe('MARKED');
    expect(() => cipher(newer).open(sealed, 'row 1')).toThrow(sealed.split('.')[0]);
  });

  test('refuses a value that was changed or moved to another row', () => {
    expect(() => cipher(older).open(sealed, 'row 2')).toThrow();
    expect(() => cipher(older).open(sealed.replace(/\.[^.]+(\.[^.]+)$/, '.AAAAAAAA$1'), 'row 1')).toThrow();
  });

  test('never seals the same way twice', () => {
    expect(cipher(older).seal(new Secret('MARKED'), 'row 1')).not.toBe(sealed);
  });
});
