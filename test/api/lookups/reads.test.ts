import { describe, expect, test } from 'vitest';
import { passesSoon } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem({ world: { people: 4000 } });

async function collect(user, path, body) {
  const { jobId, list } = await user.post(path, body);
  return { ...(await user.ended(jobId)), leads: await user.all(`/lists/${list.id}/leads`, 'leads') };
}

test('direct reads give what the world has', async () => {
  const user = await system.account();
  const company = await system.sandbox.company({ company: 'foxglove-health' });
  const owner = await system.sandbox.person({ id: user.memberId });
  expect((await user.get('/profile/me')).profile.headline).toBe(owner.headline);
  for (const key of [company.slug, company.id])
    expect((await user.get(`/company/${key}`)).company).toMatchObject({
      companyId: company.id,
      name: company.name,
      staffCount: company.staff.length,
      industries: ['Health Care'],
    });
  expect((await user.get('/search/companies?keywords=foxglove%20health')).results).toMatchObject([
    { companyId: company.id, slug: company.slug },
  ]);
  const { results } = await user.get(`/search/jobs?companyId=${company.id}&postedWithinDays=6`);
  expect(results.map(({ id }) => id)).toEqual(company.openings.slice(0, 2).map(({ id }) => id));
  expect((await user.get(`/job-postings/${results[0].id}`)).posting).toMatchObject({
    ...results[0],
    description: expect.stringContaining(company.name),
  });
  expect((await user.get('/connections?limit=5')).connections.map(({ memberId }) => memberId)).toEqual(
    owner.connections.slice(0, 5),
  );
  const author = (await user.friends(8)).find(({ posts }) => posts.length > 1);
  expect((await user.get(`/profile/${encodeURIComponent(author.publicId)}/posts`)).posts).toMatchObject(
    author.posts.map(({ text, likes }) => ({ text, likes })),
  );
  for (const path of ['/company/nowhere', '/job-postings/1'])
    expect((await user.send('GET', path)).error.code).toBe('not_found');
});

test('a batch reads each profile once, and counts the hidden and the fresh', async () => {
  const user = await system.account();
  const hidden = (await system.sandbox.people({ start: 500, count: 200 })).find((one) => one.hidden);
  const people = await system.people(4);
  await user.get(`/profile/${people[1].memberId}`);
  const { result, progress } = await collect(user, '/profiles/batch', {
    profiles: [...people, hidden].map(({ publicId }) => publicId),
  });
  expect([result, progress]).toMatchObject([
    { read: 3, reused: 1, hidden: 1, failed: 0 },
    { done: 5, total: 5 },
  ]);
  expect(await user.requests('profile')).toHaveLength(5);
  const exported = (await user.file(`/exports/people?format=jsonl&listId=${result.listId}`))
    .trim()
    .split('\n')
    .map(JSON.parse);
  expect(exported.flatMap(({ profile }) => profile?.headline ?? []).sort()).toEqual(
    people.map(({ headline }) => headline).sort(),
  );
});

test("an employee export lists a company's visible people, and counts the others", async () => {
  const user = await system.account();
  const { staff, name } = await system.sandbox.company({
    company: 'emberlock-studio',
    viewer: user.memberId,
  });
  const shown = staff.filter(({ hidden, degree }) => !hidden && degree > 0);
  const visible = shown.filter(({ anonymous, degree }) => !anonymous || degree < 3);
  const { leads, result } = await collect(user, '/lists/employees', { company: 'emberlock-studio' });
  expect(leads.map(({ memberId, title, company }) => [memberId, title, company]).sort()).toEqual(
    visible.map(({ memberId, title }) => [memberId, title, name]).sort(),
  );
  expect(result).toMatchObject({ anonymous: shown.length - visible.length, isWhole: true });
});

test('a list of connections has only the first degree, unless it is expanded', async () => {
  const user = await system.account();
  const { leads } = await collect(user, '/lists/connections', {});
  const { connections } = await system.sandbox.person({ id: user.memberId });
  expect(leads.map(({ memberId }) => memberId).sort()).toEqual([...connections].sort());
});

test('a connection map has the true edges, as GraphML', async () => {
  const user = await system.account();
  const { id, result, leads } = await collect(user, '/lists/connections', {
    expand: 4,
    maxPerConnection: 100,
  });
  const { connections } = await system.sandbox.person({ id: user.memberId });
  const expected = connections.map((other) => `owner ${other}`);
  for (const friend of await Promise.all(
    connections.slice(0, 4).map((one) => system.sandbox.person({ id: one })),
  )) {
    for (const other of friend.connectionsVisible ? friend.connections : []) {
      const { hidden } = await system.sandbox.person({ id: other });
      if (!hidden && other !== user.memberId) expected.push(`${friend.memberId} ${other}`);
    }
  }
  const memberOf = (node) => leads.find(({ personId }) => personId === node)?.memberId ?? node;
  const graph = await user.file(`/exports/graphs/${id}`);
  expect(
    [...graph.matchAll(/source="(.+?)" target="(.+?)"/g)]
      .map(([, from, to]) => `${memberOf(from)} ${memberOf(to)}`)
      .sort(),
  ).toEqual(expected.sort());
  expect([graph.match(/<node /g).length, result.connections]).toEqual([leads.length + 1, 50]);
});

describe('Sales Navigator', () => {
  const query =
    '(recentSearchParam:(id:1,doLogHistory:true),filters:List((type:RELATIONSHIP,values:List((id:S,text:2nd%20degree,selectionType:INCLUDED)))),keywords:supply%20planner)';

  test.each([
    [
      'keywords and filters',
      { keywords: 'supply planner', filters: [{ type: 'RELATIONSHIP', values: [{ id: 'S' }] }] },
    ],
    [
      'a pasted address',
      {
        url: `https://www.linkedin.com/sales/search/people?query=${encodeURIComponent(query)}&sessionId=abc%3D%3D`,
      },
    ],
  ])('is searched by %s, into leads that outreach can use', async (_name, search) => {
    const user = await system.account({ salesNavigator: true });
    const { leads, result } = await collect(user, '/lists/sales-navigator', { ...search, maxResults: 27 });
    expect(leads).toHaveLength(27);
    for (const { salesNavId, title, company } of leads) {
      expect(await system.sandbox.person({ id: salesNavId, viewer: user.memberId })).toMatchObject({
        degree: 2,
        title,
        company: { name: company },
        headline: expect.stringContaining('Supply Planner'),
      });
    }
    await user.post('/campaigns', {
      type: 'outreach',
      name: 'Sales',
      listId: result.listId,
      steps: [{ type: 'invite' }],
      pace: { dailyLimit: 2 },
    });
    await passesSoon(async () => expect((await user.world.writes()).length).toBeGreaterThan(0));
  });

  test('with no seat is a clear error, and the account goes on', async () => {
    const user = await system.account();
    expect((await collect(user, '/lists/sales-navigator', { keywords: 'planner' })).error).toMatchObject({
      code: 'no_sales_navigator',
      action: expect.stringContaining('cookies'),
    });
    expect([(await user.get('/session')).sessionValid, await user.events('session_expired')]).toEqual([
      true,
      [],
    ]);
    expect((await user.send('GET', '/sales-navigator/lead-lists')).error.code).toBe('no_sales_navigator');
  });
});

test('a company is found by just its name, and a near miss is not taken', async () => {
  const user = await system.account();
  expect((await user.get('/company/oxbow analytics')).company.slug).toBe('tarnwick-group');
  for (const typed of ['Foxglove Sys', 'Foxglove'])
    expect((await user.send('GET', `/company/${typed}`)).error.action).toContain(
      'Foxglove Systems (9100005)',
    );
  expect((await user.send('GET', '/company/No Such Firm')).status).toBe(404);
});
