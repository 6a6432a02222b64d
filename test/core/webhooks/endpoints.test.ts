import { expect, test } from 'vitest';
import { Secret } from '../../../core/secret.js';
import { createCipher } from '../../../core/store/cipher.js';
import { sealColumn } from '../../../core/store/sealed-columns.js';
import { endpointOf } from '../../../core/webhooks/store/webhooks.js';
import { isSameEndpoint } from '../../../core/webhooks/subscribe.js';
import { isDelivered } from '../../../core/webhooks/webhook.js';

const cipher = createCipher(new Secret(['the-encryption-key-of-tests-0123456789']));

test.each([
  ['https://script.google.com/macros/s/ID/exec', null, true],
  ['https://SCRIPT.google.com/a/macros/example.com/s/ID/exec?key=1', null, true],
  ['https://script.google.com/macros/s/ID/exec', false, false],
  ['https://script.google.com.example.com/exec', null, false],
  ['https://script.google.com@example.com/exec', null, false],
  ['https://example.com/script.google.com', null, false],
  ['https://example.com/hook', true, true],
])('a stored webhook for %s with the choice %s accepts redirects: %s', (url, acceptRedirects, expected) => {
  const sealedUrl = sealColumn(cipher, 'webhooks.sealedUrl', 'id', new Secret(url));
  expect(endpointOf(cipher, { id: 'id', sealedUrl, acceptRedirects }, 0).acceptRedirects).toBe(expected);
});

test('acceptRedirects adds only the 3xx statuses', () => {
  const delivered = (acceptRedirects) =>
    [199, 200, 299, 300, 302, 308, 400, 410, 500].filter((status) =>
      isDelivered(status, { acceptRedirects }),
    );
  expect([delivered(false), delivered(true)]).toEqual([
    [200, 299],
    [200, 299, 300, 302, 308],
  ]);
});

test('another secret makes another webhook, except in Slack, which checks none', () => {
  const isSame = (url, secret) =>
    isSameEndpoint(
      { url: new Secret(url), secrets: [new Secret('first')] },
      { url: new Secret(url), secret: secret && new Secret(secret), isSecretGenerated: false },
    );
  const withEach = (url) => ['first', 'second', null].map((secret) => isSame(url, secret));
  expect(withEach('https://example.com/hook')).toEqual([true, false, false]);
  expect(withEach('https://hooks.slack.com/services/T/B/X')).toEqual([true, true, true]);
});
