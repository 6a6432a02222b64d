import { describe, expect, test } from 'vitest';
import { client } from '../../support/client.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const CRAWL = { type: 'crawl', name: 'Crawl', search: { keywords: 'planner' }, maxProfiles: 1 };
const statusWith = async (key) => (await client(system.url, key).send('GET', '/keys')).status;

describe('keys', () => {
  test('are shown once, rotate, and stop working when revoked', async () => {
    const user = await system.tenant();
    const made = await user.post('/keys', { name: 'CI' });
    expect(made.apiKey).toMatch(/^voy_/);
    expect(JSON.stringify(await user.get('/keys'))).not.toContain(made.apiKey);
    const rotated = await user.post(`/keys/${made.key.id}/rotate`);
    expect([await statusWith(made.apiKey), await statusWith(rotated.apiKey)]).toEqual([401, 200]);
    await user.delete(`/keys/${rotated.key.id}`);
    expect(await statusWith(rotated.apiKey)).toBe(401);
  });

  test('cannot all be revoked', async () => {
    const user = await system.tenant();
    const [only] = (await user.get('/keys')).keys;
    expect((await user.send('DELETE', `/keys/${only.id}`)).status).toBe(409);
  });

  test('do not open the admin routes, nor the admin secret any other', async () => {
    const user = await system.tenant();
    expect((await user.send('POST', '/admin/tenants', { name: 'Mine' })).status).toBe(401);
    expect(await statusWith(system.admin.key)).toBe(401);
  });
});

test("a tenant sees nothing of another's", async () => {
  const [owner, stranger] = [await system.account(), await system.account()];
  const { id, listId } = await owner.crawl(CRAWL);
  await owner.ended(id);
  const [person] = (await owner.get('/people')).people;
  for (const path of [
    `/campaigns/${id}`,
    `/campaigns/${id}/people`,
    `/jobs/${id}`,
    `/lists/${listId}/leads`,
    `/people/${person.id}`,
  ]) {
    expect([(await owner.send('GET', path)).status, (await stranger.send('GET', path)).status]).toEqual([
      200, 404,
    ]);
  }
  expect((await stranger.send('POST', `/campaigns/${id}/cancel`)).status).toBe(404);
  expect((await stranger.get('/campaigns')).campaigns).toEqual([]);
});

test('an Idempotency-Key makes one campaign, however many requests race', async () => {
  const user = await system.account();
  const headers = { 'idempotency-key': 'once' };
  const replies = await Promise.all(Array.from({ length: 6 }, () => user.post('/campaigns', CRAWL, headers)));
  expect(new Set(replies.map(({ campaign }) => campaign.id)).size).toBe(1);
  expect((await user.get('/campaigns')).campaigns).toHaveLength(1);
  expect((await user.send('POST', '/campaigns', { ...CRAWL, name: 'Other' }, headers)).status).toBe(409);
});

test.each([
  ['broken JSON', '{"type":', 400, 'not valid JSON'],
  ['a misspelt field', { ...CRAWL, maxProfile: 5 }, 400, 'maxProfile'],
  ['no start', { type: 'crawl', name: 'Crawl' }, 400, 'nowhere to start'],
  [
    'a seed that climbs out',
    { ...CRAWL, seeds: ['ok-seed', 'linkedin.com/in/x/../../feed'] },
    400,
    'seeds.1',
  ],
  ['a company as a seed', { ...CRAWL, seeds: ['linkedin.com/company/acme'] }, 400, 'company'],
  ['a limit out of range', { ...CRAWL, maxProfiles: 100_001 }, 400, 'maxProfiles'],
  ['a NUL', { ...CRAWL, name: 'a\0b' }, 400, 'NUL'],
  ['deep nesting', `${'['.repeat(50_000)}${']'.repeat(50_000)}`, 400, 'nested'],
  ['a huge body', { ...CRAWL, name: 'x'.repeat(5_000_000) }, 413, 'larger than 4 MB'],
  ['a score nobody can reach', { ...CRAWL, match: { groups: [['a']], leadScore: 2 } }, 400, 'weigh only 1'],
])('%s is refused with the cause and the fix', async (_name, body, statusCode, cause) => {
  const user = await system.account();
  expect(await user.send('POST', '/campaigns', body)).toMatchObject({
    success: false,
    statusCode,
    data: null,
    errors: [
      { message: expect.stringContaining(cause), statusCode, retryable: false, action: expect.any(String) },
    ],
  });
  expect((await user.get('/campaigns')).campaigns).toEqual([]);
});

test('an error that holds no secret is given whole, and one that quotes a secret is not', async () => {
  const user = await system.tenant();
  const messageOf = async (path, body) => (await user.send('POST', path, body)).error.message;
  const hook = { url: 'http://127.0.0.1:1/hook', events: ['job_failed'] };
  expect(await messageOf('/webhooks', hook)).toMatch(/^body.secret: A webhook needs a secret/);
  expect(await messageOf('/session', { cookies: 5 })).toMatch(/^body.cookies: [A-Z]\w+ /);
  const banOf = (company) => messageOf('/do-not-contact', { companies: [company] });
  for (const address of ['https://www.linkedin.com/in/ada-lovelace-1815', 'https://de.linkedin.com/feed/'])
    expect(await banOf(address)).toContain(`"${address}"`);
  for (const address of [
    'https://www.linkedin.com/in/ada?midToken=MARKED',
    'https://me:MARKED@www.linkedin.com/in/ada',
    'https://hooks.slack.com/services/T0/B0/MARKED/linkedin.com/in/ada',
  ])
    expect(
      JSON.stringify(await user.send('POST', '/do-not-contact', { companies: [address], 'token=MARKED': 1 })),
    ).not.toContain('MARKED');
});

test("the documentation has the dashboard's security headers", async () => {
  const [dashboard, ...docs] = await Promise.all(
    ['/', '/docs', '/docs/', '/docs/static/swagger-initializer.js'].map(
      async (path) => (await fetch(`${system.url}${path}`)).headers,
    ),
  );
  for (const headers of docs) {
    expect(headers.get('content-security-policy')).toMatch(
      /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
    );
    for (const name of ['x-content-type-options', 'referrer-policy'])
      expect(headers.get(name)).toBe(dashboard.get(name));
  }
});

test('health, readiness and the documentation need no key', async () => {
  for (const path of ['/health', '/ready', '/docs'])
    expect((await fetch(`${system.url}${path}`)).status).toBe(200);
  const { paths } = await (await fetch(`${system.url}/api/openapi.json`)).json();
  expect(JSON.stringify(paths['/api/campaigns'].post.requestBody)).toContain('maxProfiles');
  expect((await client(system.url).send('GET', '/nowhere')).error.action).toContain('/docs');
});

test('an error that tells a program what to do has other words for a person', async () => {
  const user = await system.account();
  await user.fault({ operation: 'post', effect: { type: 'status', status: 400 } });
  await system.account({ of: user, userId: 'second' });
  const replies = [
    await user.as(undefined).send('GET', '/usage'),
    await user.send('POST', '/lists', ''),
    await user.send('GET', '/lists/00000000-0000-4000-8000-000000000000'),
    await user.send('POST', '/post', { text: 'News' }),
  ];
  for (const { error } of replies)
    expect(`${error.message} ${error.hint ? error.hint.text : error.action}`).not.toMatch(
      /X-User-Id|curl|\/api\/|[\da-f]{8}-[\da-f]{4}|linkedin.refused/,
    );
  expect(replies[0].error).toMatchObject({
    action: expect.stringContaining('X-User-Id'),
    hint: { text: 'Choose an account.' },
  });
});
