import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { audit, openBrowser, withShortcuts } from '../../support/browser.js';
import { startCable } from '../../support/cable.js';
import { temporaryDir } from '../../support/command.js';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
let nextMember = 300;

function unpack(zip) {
  const folder = temporaryDir();
  for (const [name, bytes] of Object.entries(unzipSync(zip))) writeFileSync(join(folder, name), bytes);
  return folder;
}

/** Chromium with the extension, signed in to the sandbox. It reaches the API by a cable that a test can cut. */
async function install(folder) {
  const member = nextMember++;
  const { context, page } = await openBrowser({
    args: [`--disable-extensions-except=${folder}`, `--load-extension=${folder}`],
    expected: /WebSocket connection|Failed to load resource/,
  });
  const signIn = (as = member) => page.goto(`${system.settings.ANDANTE_SANDBOX_URL}/login?member=${as}`);
  await signIn();
  const worker = context.serviceWorkers()[0] ?? (await context.waitForEvent('serviceworker'));
  const popup = withShortcuts(await context.newPage());
  await popup.goto(new URL('popup.html', worker.url()).href);
  const cable = await startCable(system.url);
  async function pair(code, address = cable.url) {
    await popup.enter('Andante URL', address);
    await popup.enter('Pairing code', code);
    await popup.press('Pair');
  }
  const [{ memberId }] = await system.sandbox.people({ start: member, count: 1 });
  const { connections } = await system.sandbox.person({ id: memberId });
  await system.sandbox.behave({ viewer: memberId, acceptPercent: 0, replyPercent: 0 });
  return { context, page, popup, cable, signIn, pair, viewer: memberId, friend: connections[0] };
}

async function paired(transport) {
  const user = await system.tenant();
  const zip = await fetch(`${system.url}/api/extension`, {
    headers: { authorization: `Bearer ${user.key}` },
  });
  const browser = await install(unpack(new Uint8Array(await zip.arrayBuffer())));
  await browser.pair((await user.post('/browsers', { transport })).code);
  await browser.popup.sees('Connected as');
  await eventually(async () => (await user.get('/inbox')).inbox.polledAt);
  await user.post('/inbox/pause');
  // Requests from the server now name themselves, and those from the browser carry its own user agent.
  await user.patch('/accounts/default', { pace: 'fast', userAgent: 'server' });
  await user.patch('/accounts/default', { pace: { confirmMinutes: 0.05 } });
  const { viewer } = browser;
  const routesOf = async (operation) =>
    (await system.sandbox.requests({ viewer, operation })).map(({ userAgent }) =>
      /Chrome/.test(userAgent) ? 'browser' : userAgent,
    );
  const crawl = async (maxProfiles) =>
    (
      await user.post('/campaigns', {
        type: 'crawl',
        name: 'Crawl',
        search: { keywords: 'engineer' },
        maxProfiles,
        reuseProfilesForDays: 0,
      })
    ).campaign;
  /** Starts a send that LinkedIn takes but is slow to answer, and cuts the cable meanwhile. */
  async function sendAndCut() {
    await system.sandbox.addFault({ viewer, operation: 'send_message', effect: { type: 'delay', ms: 700 } });
    // A busy machine may be late with the cut, and the answer must not get through before it.
    browser.cable.muteAfter('action=createMessage');
    const sending = user.post('/send', { profileUrl: browser.friend, message: 'Once' });
    await eventually(async () => (await routesOf('send_message')).length > 0);
    browser.cable.cut();
    return (await sending).action;
  }
  return { ...browser, user, routesOf, crawl, sendAndCut };
}

test('a new user downloads the extension from the dashboard, pairs it, and disconnects it', async () => {
  const user = await system.tenant();
  const { page: dashboard } = await openBrowser();
  await dashboard.goto(`${system.url}/#/sign-in/${user.key}`);
  await dashboard.follow('Connect an account');
  const [download] = await Promise.all([
    dashboard.waitForEvent('download'),
    dashboard.press('Download the extension'),
  ]);
  await dashboard.press('Get a pairing code');
  const code = await dashboard.locator('.secret').textContent();
  await audit(dashboard, 'pairing');

  const { popup, pair, viewer } = await install(unpack(readFileSync(await download.path())));
  await audit(popup, 'popup-new');
  await pair(code, 'http://andante.example');
  await popup.sees('must begin with https');
  await pair('WRONG');
  await popup.sees('The code is wrong');
  await pair(code.toLowerCase());
  await popup.sees('The cookies are kept in sync');
  await audit(popup, 'popup-paired');
  expect((await user.get('/session')).account).toMatchObject({
    memberId: viewer,
    transport: 'direct',
    userAgent: expect.stringContaining('Chrome'),
  });
  await dashboard.sees('Unpair');
  await audit(dashboard, 'paired');

  await popup.press('Disconnect');
  await dashboard.sees('No browser is paired');
  await pair(code);
  await popup.sees('The code is wrong');
});

test('on relay: a crawl, a socket lost in a send, a second API process, and an expired session', async () => {
  const { user, routesOf, crawl, sendAndCut, cable, viewer, signIn, popup } = await paired('relay');
  expect((await user.ended((await crawl(5)).id)).progress).toMatchObject({ status: 'completed', done: 5 });
  expect(new Set(await routesOf())).toEqual(new Set(['browser']));

  const action = await sendAndCut();
  await user.waitsFor(action.jobId, 'browser_offline');
  const waiting = await crawl(2);
  await user.waitsFor(waiting.id, 'browser_offline');
  expect((await user.get('/session')).sessionValid).toBe(true);
  await popup.sees('Trying again');
  cable.plug((await system.anotherApi()).url);
  expect((await user.ended(action.jobId)).status).toBe('completed');
  expect((await user.ended(waiting.id)).status).toBe('completed');
  expect(await system.sandbox.writes({ viewer })).toMatchObject([{ text: 'Once' }]);
  // As the docs warn: LinkedIn can tell that an extension made it.
  expect(await system.sandbox.requests({ viewer, operation: 'send_message' })).toMatchObject([
    { origin: expect.stringMatching(/^chrome-extension:/) },
  ]);

  for (const [count, how] of ['revoked', 'login_redirect', 'checkpoint'].entries()) {
    await system.sandbox.signOut({ memberId: viewer, how });
    const parked = await crawl(1);
    await user.waitsFor(parked.id, 'session_expired');
    expect((await user.get('/events?event=session_expired')).events).toHaveLength(count + 1);
    await signIn();
    expect((await user.ended(parked.id)).status).toBe('completed');
  }
  expect(new Set(await routesOf())).toEqual(new Set(['browser']));
});

test('with fallback, work goes on from the server, and a write that was in flight is not repeated', async () => {
  const { user, routesOf, sendAndCut, viewer } = await paired('relay_with_fallback');
  expect((await user.ended((await sendAndCut()).jobId)).status).toBe('completed');
  expect(await routesOf('send_message')).toEqual(['browser']);
  expect((await routesOf()).at(-1)).toBe('server');
  expect(await system.sandbox.writes({ viewer })).toHaveLength(1);
});

test("a refusal of Chrome's own repeat is not taken for a failed send", async () => {
  const { user, routesOf, viewer, friend } = await paired('relay');
  await system.sandbox.addFault({ viewer, operation: 'send_message', effect: { type: 'lose_answer' } });
  const { action } = await user.post('/send', { profileUrl: friend, message: 'Once' });
  expect((await user.ended(action.jobId)).status).toBe('completed');
  expect(await routesOf('send_message')).toEqual(['browser', 'browser']);
  expect(await system.sandbox.writes({ viewer })).toHaveLength(1);
});

test("another member's sign-in is neither synced nor used", async () => {
  const { user, crawl, signIn, popup } = await paired('relay');
  const [stranger] = await system.sandbox.people({ start: 900, count: 1 });
  const checks = async () => (await user.get('/jobs?kind=session')).jobs.length;
  const before = await checks();
  await signIn(900);
  const held = await crawl(1);
  await user.waitsFor(held.id, 'browser_offline');
  await popup.sees('signed in to LinkedIn as someone other than');
  await audit(popup, 'popup-stranger');
  expect(
    new Set((await system.sandbox.requests({ viewer: stranger.memberId })).map(({ operation }) => operation)),
  ).toEqual(new Set(['me']));
  expect(await checks()).toBe(before);
  await signIn();
  expect((await user.ended(held.id)).status).toBe('completed');
});

test('the relay comes back after Chrome ends its service worker, and ends with its token', async () => {
  const { user, crawl, context, page, popup } = await paired('relay');
  const devtools = await context.newCDPSession(page);
  await devtools.send('ServiceWorker.enable');
  await devtools.send('ServiceWorker.stopAllWorkers');
  await eventually(async () => !(await user.get('/session')).account.browserOnline);
  expect((await user.ended((await crawl(1)).id)).status).toBe('completed');

  await user.delete('/browsers/default');
  await user.waitsFor((await crawl(1)).id, 'browser_offline');
  await popup.sees('the pairing was ended');
});

test("it reports the ids of LinkedIn's own pages, but only once the owner has switched that on", async () => {
  const { user, page, popup, viewer } = await paired('direct');
  const learnt = async () => (await user.get('/operations')).operations.flatMap(({ learntIds }) => learntIds);
  async function browse() {
    await page.goto(`${system.settings.ANDANTE_SANDBOX_URL}/feed`);
    await page.getByText('has made every read').waitFor();
  }
  await system.sandbox.retireIds({ viewer, withOlderRoutes: true });
  await browse();
  expect((await user.send('GET', '/connections')).error.code).toBe('linkedin_unexpected');
  expect(await learnt()).toEqual([]);

  await popup.bringToFront();
  await popup.getByLabel("Report LinkedIn's query ids").click();
  await eventually(() => popup.evaluate(async () => (await chrome.storage.local.get()).reportsIds));
  await browse();
  await eventually(async () => (await learnt()).length > 20);
  expect((await user.get('/connections')).connections).not.toEqual([]);
});
