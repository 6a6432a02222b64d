import { describe, expect, test } from 'vitest';
import { passesSoon } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const postUrl = (id) => `https://www.linkedin.com/posts/someone_topic-activity-${id}-AbCd?utm_source=share`;
const SLOW_PAGES = { gaps: { search: [{ weight: 1, minSeconds: 600, maxSeconds: 600 }] } };

async function collect(user, path, body) {
  const { jobId, list } = await user.post(path, body);
  return { ...(await user.ended(jobId)), list, leads: await user.all(`/lists/${list.id}/leads`, 'leads') };
}

describe("a post's responders", () => {
  async function truthOf(post, user) {
    const { comments, reactions } = await system.sandbox.responses({ post });
    const fields = {};
    for (const { memberId, text } of comments) fields[memberId] ??= { comment: text };
    for (const { memberId, type } of reactions) fields[memberId] = { ...fields[memberId], reaction: type };
    return Object.fromEntries(Object.entries(fields).filter(([id]) => ![user.memberId, 'null'].includes(id)));
  }
  const fieldsOf = (leads) =>
    Object.fromEntries(
      leads.map(({ memberId, fields: { comment, reaction } }) => [memberId, { comment, reaction }]),
    );

  test('become leads once each, with their reaction and first comment, under either id of the post', async () => {
    const user = await system.account();
    for (const id of ['7100000000000000012', '7100000000000000015']) {
      const { leads, result, list } = await collect(user, '/lists/post', { post: postUrl(id) });
      expect(fieldsOf(leads)).toEqual(await truthOf(id, user));
      expect([result, list.fields]).toMatchObject([
        { status: 'complete', leads: leads.length },
        expect.arrayContaining(['comment', 'reaction']),
      ]);
    }
    expect((await user.get('/usage')).usage.searchPagesPerDay.used).toBe(7);
    expect(
      (
        await collect(user, '/lists/post', {
          post: postUrl('7100000000000000012'),
          comments: false,
          maxResults: 5,
        })
      ).leads,
    ).toHaveLength(5);
    expect(
      (await collect(user, '/lists/post', { post: postUrl('7100000000000000001') })).result,
    ).toMatchObject({ status: 'complete', leads: 0 });
    expect(
      (await collect(user, '/lists/post', { post: postUrl('7100000000000000000'), comments: false })).error
        .code,
    ).toBe('not_found');
  });

  test("fill a running campaign's list, and a lead that it already has gets the field that came later", async () => {
    const user = await system.account({ pace: ['fast', SLOW_PAGES] });
    const id = '7100000000000000022';
    const [[both, { comment, reaction }]] = Object.entries(await truthOf(id, user));
    const { list } = await user.post('/lists', `linkedin.com/in/${(await system.people(1))[0].publicId}`);
    const { jobId } = await user.post('/lists/post', { post: postUrl(id), listId: list.id });
    await passesSoon(async () => expect((await user.progress(jobId)).done).toBeGreaterThan(0));
    await user.post(`/jobs/${jobId}/pause`);
    await user.patch('/accounts/main', { pace: 'fast' });
    const steps = [{ type: 'invite', note: '{{reaction}} and {{comment}}' }];
    const { campaign } = await user.post('/campaigns', {
      type: 'outreach',
      name: 'Post',
      listId: list.id,
      steps,
    });
    const leads = () => user.all(`/campaigns/${campaign.id}/leads`, 'leads');
    await passesSoon(async () =>
      expect((await leads()).find(({ memberId }) => memberId === both)?.status).toBe('held'),
    );
    await user.post(`/jobs/${jobId}/resume`);
    await passesSoon(async () =>
      expect(await user.world.writes()).toContainEqual(
        expect.objectContaining({ to: both, text: `${reaction} and ${comment}` }),
      ),
    );
    await user.post(`/campaigns/${campaign.id}/cancel`);
  });
});

test('a key that needs approval cannot feed a campaign that needs none, now or later', async () => {
  const user = await system.account({ pace: ['fast', { caps: { searchPagesPerDay: 0 } }] });
  const agent = user.withKey(
    (await user.post('/keys', { name: 'Agent', scope: 'write_with_approval' })).apiKey,
  );
  const { list } = await user.post('/lists', `linkedin.com/in/${(await system.people(1))[0].publicId}`);
  const body = { listId: list.id, post: postUrl('7100000000000000012') };
  const [early, owners] = [
    await agent.post('/lists/post', body),
    await user.post('/lists/search', { listId: list.id, search: { keywords: 'sales' }, maxResults: 2 }),
  ];
  expect((await user.send('DELETE', `/lists/${list.id}`)).error.code).toBe('conflict');
  await user.post(`/jobs/${owners.jobId}/pause`);
  const { campaign } = await user.post('/campaigns', {
    type: 'outreach',
    name: 'Visits',
    listId: list.id,
    steps: [{ type: 'visit' }],
  });
  await user.waitsFor(campaign.id, 'no_leads');

  for (const [path, given] of [
    ['/lists/post', body],
    ['/lists/search', { listId: list.id, search: { keywords: 'sales' } }],
    ['/lists/sales-navigator', { listId: list.id, keywords: 'sales' }],
    [`/jobs/${owners.jobId}/resume`],
  ])
    expect((await agent.send('POST', path, given)).status, path).toBe(403);
  await user.patch('/accounts/main', { pace: { caps: { searchPagesPerDay: 50 } } });
  expect((await user.ended(early.jobId)).error.code).toBe('forbidden');
  await user.post(`/jobs/${owners.jobId}/resume`);
  expect((await user.ended(campaign.id)).progress).toMatchObject({ status: 'completed', done: 3 });
  expect((await (await system.account()).send('POST', '/lists/post', body)).status).toBe(404);
});

test('a search is taken as a pasted address or with names, and says which match it took', async () => {
  const user = await system.account();
  const [company] = (await user.get('/typeahead?type=company&keywords=foxglove%20he')).matches;
  const [school] = (await user.get('/typeahead?type=school&keywords=teasel')).matches;
  expect([company, school]).toMatchObject([
    { name: 'Foxglove Health', detail: 'Health Care' },
    { name: 'Teasel College' },
  ]);
  const url = `https://www.linkedin.com/search/results/people/?currentCompany=%5B%22${company.id}%22%5D&schoolFilter=%5B%22${school.id}%22%5D&sid=x`;
  const byName = await user.get(
    '/search/people?company=foxglove%20he&school=teasel&industry=Health&limit=25',
  );
  expect(byName.matched).toMatchObject([
    { filter: 'company', asked: 'foxglove he', ...company },
    { filter: 'industry', name: 'Health Care' },
    { filter: 'school', ...school },
  ]);
  const ids = (people) => people.map(({ memberId }) => memberId).sort();
  for (const { memberId } of byName.results)
    expect(await system.sandbox.person({ id: memberId })).toMatchObject({
      company: { id: company.id },
      educations: [{ school: school.name }],
    });
  expect(byName.results.length).toBeGreaterThan(3);
  expect(ids((await user.get(`/search/people?limit=25&url=${encodeURIComponent(url)}`)).results)).toEqual(
    ids(byName.results),
  );
  expect(ids((await collect(user, '/lists/search', { url })).leads)).toEqual(ids(byName.results));
  const crawl = await user.crawl({ search: { url, location: 'porto' }, maxDepth: 0, maxProfiles: 1 });
  expect((await user.ended(crawl.id)).result.matched).toMatchObject([{ name: 'Porto' }]);
  expect((await user.get('/search/jobs?company=foxglove%20he&location=Leeds')).results[0]).toMatchObject({
    company: company.name,
    location: 'Leeds',
  });

  expect(
    (await user.send('GET', '/search/people?keywords=a&pastCompany=Nowhere,%20Inc.')).error.message,
  ).toContain('pastCompany');
  expect(
    (await user.send('POST', '/lists/search', { url: `${url}&serviceCategory=[1]` })).error.message,
  ).toContain('serviceCategory');
});

test('a Sales Navigator saved search or lead list is collected by its name or its address', async () => {
  const user = await system.account({ salesNavigator: true });
  const path = '/lists/sales-navigator';
  const [saved] = (await user.get('/sales-navigator/saved-searches')).results;
  const named = await collect(user, path, { savedSearch: 'supply PLANNERS', maxResults: 30 });
  expect([named.leads.length, named.result.matched]).toEqual([30, [saved]]);
  for (const { title } of named.leads) expect(title).toContain('Supply Planner');
  const pasted = await collect(user, '/lists/search', {
    url: `https://www.linkedin.com/sales/search/people?savedSearchId=${saved.id}`,
    maxResults: 30,
  });
  expect(pasted.leads).toEqual(named.leads);

  const shown = (await system.sandbox.people({ start: 126, count: 40 })).filter(({ hidden }) => !hidden);
  const list = await collect(user, path, { leadList: 'Autumn fair' });
  expect(list.leads.map(({ salesNavId }) => salesNavId)).toEqual(shown.map(({ salesNavId }) => salesNavId));
  expect(list.result).toMatchObject({
    status: shown.length < 40 ? 'partial' : 'complete',
    matched: [{ id: '7300000000000000126' }],
  });
  await user.fault({ urlIncludes: 'LeadSearch', times: 'always', effect: { type: 'retired' } });
  expect(
    (await collect(user, path, { url: 'https://www.linkedin.com/sales/lists/people/7300000000000000126' }))
      .leads,
  ).toEqual(list.leads);

  expect((await collect(user, path, { savedSearch: 'Recruiters' })).error.message).toContain('More than one');
  expect((await collect(user, path, { leadList: 'Spring fair' })).error.code).toBe('not_found');
});
