import { Agent, request } from 'undici';
import { expect, test } from 'vitest';
import { guardedConnector } from '../../core/guarded-connector.js';
import { checkOutboundUrl, isAddressAllowed, parseNetworks } from '../../core/network.js';
import { startReceiver } from '../support/servers.js';

// These addresses are only ever judged as text. Nothing connects to them.
test.each([
  ...[
    '127.0.0.1',
    '10.1.2.3',
    '172.16.0.1',
    '192.168.1.1',
    '169.254.1.1',
    '100.64.0.1',
    '0.0.0.0',
    '224.0.0.1',
  ],
  ...[
    '192.0.2.1',
    '198.18.0.1',
    '::1',
    '::',
    '::ffff:10.0.0.1',
    'fc00::1',
    'fe80::1',
    '64:ff9b::a00:1',
    '2002:a00:1::',
  ],
])('%s is private', (address) => {
  expect(isAddressAllowed(address, [])).toBe(false);
});

test('public addresses are allowed, and private ones inside the given networks', () => {
  const networks = parseNetworks('10.1.0.0/16, ::1');
  const allowed = ['93.184.216.34', '2606:2800:220:1::1', '10.1.9.9', '::ffff:10.1.9.9', '::1'];
  expect([...allowed, '10.2.0.1'].filter((address) => isAddressAllowed(address, networks))).toEqual(allowed);
  expect(() => parseNetworks('10.0.0.0/40')).toThrow('not a network');
});

test.each([
  'http://localhost/',
  'http://a.localhost./',
  'http://2130706433/',
  'http://0x7f.1/',
  'http://[::ffff:7f00:1]/',
])('%s is seen through', (url) => {
  expect(() => checkOutboundUrl(url, [], 'webhook')).toThrow('private address');
});

test.each(['127.0.0.1', 'localhost'])('a connection to %s is judged when it is made', async (host) => {
  const receiver = await startReceiver();
  const post = (networks) =>
    request(receiver.url.replace('127.0.0.1', host), {
      method: 'POST',
      body: '{}',
      dispatcher: new Agent({ connect: guardedConnector(parseNetworks(networks)) }),
    });
  await expect(post('')).rejects.toThrow('ANDANTE_ALLOW_NETWORKS');
  expect(receiver.requests).toEqual([]);
  expect((await post('127.0.0.0/8')).statusCode).toBe(200);
});
