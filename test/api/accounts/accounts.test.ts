import { describe, expect, test } from 'vitest';
import { inputText, samples } from '../../support/inputs.js';
import { startProxy } from '../../support/servers.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

describe('connecting an account', () => {
  test.each(samples('cookies').filter(({ expected }) => expected.li_at))('takes $file', async ({ file }) => {
    const user = await system.tenant();
    const reply = await user.post('/session', { cookies: inputText(file) });
    expect(reply).toEqual({ userId: 'default', sessionValid: true, sessionError: null, sandbox: true });
  });

  test('takes a request copied as cURL, and sends its user agent from then on', async () => {
    const user = await system.tenant();
    const { cookies, memberId } = await system.sandbox.signIn({ member: 300 });
    const curl = `curl 'https://www.linkedin.com/voyager/api/me' \\\n -H 'user-agent: Browser/1.0' \\\n -b '${cookies}'`;
    await user.post('/session', { cookies: curl });
    await user.get('/search/people?keywords=planner');
    const agents = (await system.sandbox.requests({ viewer: memberId })).map(({ userAgent }) => userAgent);
    expect(new Set(agents)).toEqual(new Set(['Browser/1.0']));
  });

  test.each([
    ['America/Los_Angeles', undefined, 'America/Los_Angeles'],
    ['Asia%2FTokyo', undefined, 'Asia/Tokyo'],
    ['America/Los_Angeles', 'Europe/Lisbon', 'Europe/Lisbon'],
    ['Nowhere', undefined, 'UTC'],
  ])(
    "with the browser's time zone %s and the given one %s, works in %s",
    async (cookie, timeZone, expected) => {
      const user = await system.tenant();
      const { cookies } = await system.sandbox.signIn({ member: 303 });
      await user.post('/session', { cookies: `${cookies}; timezone=${cookie}`, timeZone });
      await user.post('/session', { cookies: `${cookies}; timezone=Pacific/Auckland` });
      expect((await user.get('/session')).account.timeZone).toBe(expected);
    },
  );

  test('reports cookies that LinkedIn refuses, with the cause, and stores no account', async () => {
    const user = await system.tenant();
    const reply = await user.post('/session', { cookies: 'li_at=abcxyz' });
    expect(reply).toMatchObject({ sessionValid: false, sessionError: expect.stringContaining('li_at') });
    expect((await user.get('/accounts')).accounts).toEqual([]);
  });

  test('keeps working cookies when bad ones or those of another member are given', async () => {
    const user = await system.account();
    expect((await user.post('/session', { cookies: 'li_at=abcxyz' })).sessionValid).toBe(false);
    const { cookies } = await system.sandbox.signIn({ member: 301 });
    expect((await user.send('POST', '/session', { cookies })).error.code).toBe('different_member');
    expect((await user.get('/search/people?keywords=planner')).results).not.toEqual([]);
    expect(await user.requests('search_people')).toHaveLength(1);
  });

  test('refuses a second account for one member, which would double their budget', async () => {
    const user = await system.account({ member: 302 });
    const { cookies } = await system.sandbox.signIn({ member: 302 });
    expect((await user.as('twin').send('POST', '/session', { cookies })).error.action).toContain(
      'Renew the account "main"',
    );
  });

  test('asks for X-User-Id once a tenant has several', async () => {
    const first = await system.account();
    expect((await first.as(undefined).get('/usage')).userId).toBe('main');
    await system.account({ of: first, userId: 'second' });
    expect((await first.as(undefined).send('GET', '/usage')).error.code).toBe('account_required');
    expect((await first.as('second').get('/usage')).userId).toBe('second');
  });
});

describe('a session', () => {
  test.each([
    ['revoked', 'session_expired'],
    ['login_redirect', 'session_expired'],
    ['unauthorized', 'session_expired'],
    ['checkpoint', 'checkpoint'],
  ])('that ends by %s parks all work, says so once, and goes on with new cookies', async (how, reason) => {
    const user = await system.account();
    const receiver = await user.listen(['session_expired', 'job_completed']);
    const seeds = (await system.people(4)).map(({ publicId }) => publicId);
    await user.signOut(how);
    const crawls = [
      await user.crawl({ seeds: seeds.slice(0, 2), maxDepth: 0 }),
      await user.crawl({ seeds: seeds.slice(2), maxDepth: 0 }),
    ];
    for (const { id } of crawls) expect((await user.waitsFor(id, reason)).until).toBeNull();
    expect((await user.get('/session')).sessionValid).toBe(false);
    expect((await user.send('GET', `/profile/${user.memberId}`)).error.code).toBe('session_expired');
    expect((await user.requests()).filter(({ status }) => status !== 200)).toHaveLength(1);

    await user.renew();
    for (const { id } of crawls) {
      const { body } = await receiver.next('job_completed', ({ jobId }) => jobId === id);
      expect(body.data.result).toMatchObject({ visited: 2, hidden: 0, failed: 0 });
    }
    await receiver.next('session_expired');
    expect(receiver.of('session_expired').map(({ body }) => body.data.userId)).toEqual(['main']);
  });

  test.each([
    ['li_at', 'AQEDrotated-0123456789-0123456789'],
    ['JSESSIONID', '"ajax:0000000000000000777"'],
  ])('keeps a new %s for the next request of any worker', async (name, value) => {
    const user = await system.account();
    await user.fault({ operation: 'search_people', effect: { type: 'set_cookie', name, value } });
    await user.get('/search/people?keywords=planner');
    await system.withoutWorker(() => {});
    await user.get('/search/people?keywords=planner');
    expect((await user.requests('search_people')).map(({ status }) => status)).toEqual([200, 200]);
  });
});

describe('a proxy', () => {
  test('carries every request of its account', async () => {
    const proxy = await startProxy({ credentials: 'owner:p@ss' });
    const user = await system.account({ proxyUrl: `http://owner:p%40ss@127.0.0.1:${proxy.port}` });
    await user.ended((await user.crawl({ search: { keywords: 'planner' }, maxProfiles: 2 })).id);
    const log = await user.requests();
    const carried = proxy.tunnels.map(({ sent }) => sent).join('');
    expect(log.length).toBeGreaterThan(4);
    expect(log.filter(({ url }) => !carried.includes(url))).toEqual([]);
  });

  test.each([
    ['KEY:', 'KEY:'],
    ['KEY', 'KEY:'],
    [':p%40ss', ':p@ss'],
  ])('is given the credentials %s', async (given, credentials) => {
    const proxy = await startProxy({ credentials });
    const { cookies } = await system.sandbox.signIn({ member: 301 });
    const proxyUrl = `http://${given}@127.0.0.1:${proxy.port}`;
    expect((await (await system.tenant()).post('/session', { cookies, proxyUrl })).sessionValid).toBe(true);
  });

  test('that refuses is reported, and never gone around', async () => {
    const proxy = await startProxy({ credentials: 'owner:right' });
    const user = await system.account();
    await user.patch('/accounts/main', { proxyUrl: `http://owner:wrong@127.0.0.1:${proxy.port}` });
    expect((await user.send('GET', '/search/people?keywords=planner')).error.message).toMatch(
      /proxy refused.*407/,
    );
    expect(await user.requests('search_people')).toEqual([]);
  });
});

describe('pace', () => {
  test.each([
    [{ caps: { profilesPerDay: 201 } }, 'at most 200'],
    [{ gaps: { profile: [{ weight: 1, minSeconds: 7, maxSeconds: 9 }] } }, 'at least 8 seconds'],
    [{ inboxPollSeconds: 30 }, 'at least 60'],
    [{ inboxPollSecondsAtRest: 30 }, 'at least 60'],
    ['fast', 'at risk'],
  ])('outside the sandbox cannot be %j', async (pace, cause) => {
    const user = await system.account({ of: await system.tenant({ sandbox: false }), pace: 'default' });
    expect((await user.send('PATCH', '/accounts/main', { pace })).error.message).toContain(cause);
    expect(await user.get('/usage')).not.toHaveProperty('sandbox');
  });
});

test('times are taken as people type them, and a refusal has words for each field', async () => {
  const user = await system.account({ of: await system.tenant({ sandbox: false }), pace: 'default' });
  const workingHours = { days: ['mon'], from: '9am', to: '5:30 pm' };
  const { account } = await user.patch('/accounts/main', { pace: { workingHours } });
  expect(account.pace.workingHours).toEqual({ days: ['mon'], from: '09:00', to: '17:30' });
  const faults = async (pace) => (await user.send('PATCH', '/accounts/main', { pace })).errors;
  expect(
    await faults({ workingHours: { days: [], from: '9am' }, caps: { messagesPerDay: 1.5 } }),
  ).toMatchObject([
    {
      message: expect.stringMatching(/^body\.pace\.workingHours\.days: /),
      fields: { 'pace.workingHours.days': 'Choose at least 1.' },
    },
    { fields: { 'pace.workingHours.to': 'Fill this in.' } },
    { fields: { 'pace.caps.messagesPerDay': 'Enter a whole number.' } },
  ]);
  expect((await faults({ caps: { messagesPerDay: 151, profilesPerDay: 201 } }))[0].fields).toEqual({
    'pace.caps.messagesPerDay': 'To keep the account safe, this may be at most 150.',
    'pace.caps.profilesPerDay': 'To keep the account safe, this may be at most 200.',
  });
});

test('a paused account writes and reads nothing but its inbox, and another sender takes its strangers', async () => {
  const user = await system.account();
  const other = await system.account({ of: user, userId: 'other' });
  const [[replier, friend], [stranger]] = [await user.friends(2), await other.strangers(1)];
  expect((await user.patch('/accounts/main', { paused: true })).account.paused).toBe(true);
  const alone = await user.outreach([replier], [{ type: 'message', text: 'Never' }]);
  const { jobId } = await user.post('/send', { profileUrl: friend.publicId, message: 'Later' });
  for (const id of [alone.id, jobId]) expect((await user.waitsFor(id, 'account_paused')).until).toBeNull();
  await other.patch('/accounts/other', { paused: true });
  const shared = await user.outreach([stranger], [{ type: 'invite' }], { senders: ['main', 'other'] });
  expect(await shared.lead(stranger, 'account_paused')).toMatchObject({ sender: 'main' });
  await other.patch('/accounts/other', { paused: false });
  expect(await shared.lead(stranger, 'acceptance')).toMatchObject({ sender: 'other' });

  await user.world.message({ member: replier.memberId, text: 'Hello there' });
  await user.sync();
  expect(await user.events('message_received')).toMatchObject([{ lastMessage: 'Hello there' }]);
  await user.renew();
  await user.patch('/accounts/main', { pace: 'fast' });
  expect([await user.world.writes(), await user.requests('profile')]).toEqual([[], []]);
  await user.patch('/accounts/main', { paused: false });
  await Promise.all([user.ended(alone.id), user.ended(jobId)]);
  expect(await user.world.writes()).toMatchObject([{ text: 'Later' }]);
});

test('a day off holds campaigns until it ends or is taken back, and other edits keep it', async () => {
  const user = await system.account();
  const [friend] = await user.friends(1);
  // The clock is read once, so that the dates still agree if midnight passes.
  const now = Date.now();
  const date = (days) => new Date(now + days * 86_400_000).toISOString().slice(0, 10);
  const daysOff = [{ from: date(-1), to: date(2) }, date(3)];
  await user.patch('/accounts/main', { pace: { daysOff, holidays: 'de-by' } });
  for (const pace of [{ warmUp: true }, 'fast'])
    expect((await user.patch('/accounts/main', { pace })).account).toMatchObject({
      dayOff: true,
      pace: { daysOff, holidays: 'DE-BY' },
    });
  await user.patch('/accounts/main', { pace: { holidays: null } });
  const campaign = await user.outreach([friend], [{ type: 'message', text: 'Hi' }]);
  expect((await user.waitsFor(campaign.id, 'day_off')).until.slice(0, 10)).toBe(date(4));
  expect((await user.progress(campaign.id)).eta >= date(4)).toBe(true);
  await user.patch('/accounts/main', { pace: { daysOff: [] } });
  expect((await user.ended(campaign.id)).result).toEqual({ completed: 1 });

  for (const [pace, field] of [
    [{ holidays: 'DE-XX' }, 'pace.holidays'],
    [{ daysOff: ['2027-02-30'] }, 'pace.daysOff.0'],
    [{ daysOff: [{ from: '2027-03-02', to: '2027-03-01' }] }, 'pace.daysOff.0.to'],
  ])
    expect(Object.keys((await user.send('PATCH', '/accounts/main', { pace })).error.fields)).toEqual([field]);
  expect((await user.get('/holidays?region=pt')).holidays.map(({ date }) => date.slice(5))).toContain(
    '04-25',
  );
});

test('a country is accepted for holidays, with the advice to choose a subdivision if it has any', async () => {
  const user = await system.account();
  const choose = async (holidays) => (await user.patch('/accounts/main', { pace: { holidays } })).warnings;
  expect(await choose('gb')).toEqual([expect.stringContaining('GB-ENG')]);
  expect((await user.get('/holidays?region=gb')).warnings).toEqual(await choose('GB'));
  expect(await choose('SG')).toEqual([]);
  expect((await user.get('/holidays?region=SG')).holidays.map(({ name }) => name)).toContain(
    'Chinese New Year',
  );
});

test("a preset of the pace keeps the account's days off", async () => {
  const user = await system.account();
  await user.patch('/accounts/main', { pace: { holidays: 'PT' } });
  expect((await user.patch('/accounts/main', { pace: 'default' })).account.pace.holidays).toBe('PT');
});
