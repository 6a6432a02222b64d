import { once } from 'node:events';
import { WebSocket } from 'undici';
import { expect, onTestFinished, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

/** A bare socket, for what the real extension would never do. */
async function open(credential, origin = system.settings.ANDANTE_SANDBOX_URL) {
  const socket = new WebSocket(`${system.url.replace('http', 'ws')}/api/relay?origin=${origin}`, [
    'andante',
    credential,
  ]);
  const heard = [];
  socket.onmessage = ({ data }) => heard.push(JSON.parse(data));
  const closed = once(socket, 'close');
  onTestFinished(() => socket.close());
  await once(socket, 'open');
  const send = (message) => socket.send(JSON.stringify(message));
  const next = (type) =>
    eventually(
      () =>
        heard.some((one) => one.type === type) &&
        heard.splice(
          heard.findIndex((one) => one.type === type),
          1,
        )[0],
    );
  return { send, next, closed, ping: () => send({ type: 'ping', at: 1, relays: true }) };
}

async function paired(transport) {
  const user = await system.account();
  const { code } = await user.post('/browsers', { transport });
  const socket = await open(code);
  const { token } = await socket.next('paired');
  socket.ping();
  await socket.next('account');
  return { user, code, socket, token };
}

test('a code works once, in time, and only for an extension that was made for the same LinkedIn', async () => {
  const { user, code } = await paired();
  await (await open(code)).next('refused');
  const second = await user.post('/browsers');
  expect((await (await open(second.code, 'https://www.linkedin.com')).next('refused')).error).toContain(
    'this copy of the extension',
  );
  await system.sql("update browsers set code_expires_at = code_expires_at - interval '10 minutes'");
  await (await open(second.code)).next('refused');
});

test("a token is no API key, takes only its own member's cookies, and ends with the next pairing", async () => {
  const { user, socket, token } = await paired();
  expect((await user.withKey(token).send('GET', '/accounts')).status).toBe(401);
  const { cookies } = await system.sandbox.signIn({ member: 800 });
  const message = {
    type: 'cookies',
    userAgent: 'Chrome',
    timeZone: 'UTC',
    cookies: cookies.split('; ').map((pair) => ({ name: pair.split('=')[0], value: pair.split('=')[1] })),
  };
  socket.send(message);
  expect((await socket.next('synced')).error).toContain('another LinkedIn member');

  await (await open((await user.post('/browsers')).code)).next('paired');
  socket.send(message);
  await socket.next('refused');
  await (await open(token)).next('refused');
  expect(system.logs.join()).not.toContain(token);
});

test('a relayed request carries no cookie, and a 429 from the browser rests the account', async () => {
  const { user, socket } = await paired('relay');
  const reading = user.send('GET', '/profile/me');
  const { id, request } = await socket.next('request');
  expect(Object.keys(request.headers).sort()).toEqual(['accept', 'x-li-lang', 'x-restli-protocol-version']);
  socket.send({
    type: 'answer',
    id,
    answer: { outcome: 'answered', status: 429, retryAfter: '3600', body: '' },
  });
  const { until } = await user.waitsFor((await reading).data.jobId, 'rate_limited');
  expect(Date.parse(until) - Date.now()).toBeGreaterThan(3_000_000);
});

test('a socket whose API process vanished parks the work, and a deleted account cannot come back by its token', async () => {
  const { user, socket, token } = await paired('relay');
  socket.send({ type: 'nonsense' });
  await socket.closed;
  await eventually(async () => !(await user.get('/session')).account.browserOnline);
  await system.sql('update accounts set relay_socket_id = gen_random_uuid() where member_id = $1', [
    user.memberId,
  ]);
  await user.waitsFor((await user.get('/profile/me')).jobId, 'browser_offline');
  expect(await user.requests('profile')).toEqual([]);
  await user.delete('/accounts/main');
  await (await open(token)).next('refused');
});
