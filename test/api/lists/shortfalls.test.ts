import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { passesSoon } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const SLOW_PAGES = { gaps: { search: [{ weight: 1, minSeconds: 600, maxSeconds: 600 }] } };
const SEARCH = 'https://www.linkedin.com/search/results/people/?keywords=engineer';
const sum = (counts) => counts.reduce((all, count) => all + count, 0);

async function collect(user, path, body) {
  const { jobId, list } = await user.post(path, body);
  return { ...(await user.ended(jobId)), list };
}

describe.concurrent("a list's source", () => {
  test('that was cancelled says where, also among all lists and after another source', async ({ expect }) => {
    const user = await system.account({ pace: ['fast', SLOW_PAGES] });
    const { jobId, list } = await user.post('/lists/search', { url: SEARCH });
    await passesSoon(async () => expect((await user.progress(jobId)).done).toBeGreaterThan(0));
    await user.post(`/jobs/${jobId}/cancel`);
    const { done } = await user.progress(jobId);
    await user.post('/lists/search', { listId: list.id, search: { keywords: 'sales' } });
    const sources = [
      { name: 'Search: sales', status: 'running', missing: [] },
      {
        name: 'Search: engineer',
        missing: [{ reason: 'cancelled', message: `It was cancelled at ${done} of 100.` }],
      },
    ];
    expect(await user.get(`/lists/${list.id}`)).toMatchObject({ sources });
    expect((await user.get('/lists')).lists).toMatchObject([{ name: 'Search: engineer', sources }]);
  });

  test('accounts for everyone whom LinkedIn counts', async () => {
    const user = await system.account();
    const search = await collect(user, '/lists/search', { search: { keywords: SEARCH }, maxResults: 10 });
    const staff = await collect(user, '/lists/employees', { company: 'quietwater-holdings' });
    const more = await collect(user, '/lists/employees', { company: 'foxglove-systems' });
    const again = await collect(user, '/lists/search', {
      url: SEARCH,
      maxResults: 5,
      listId: search.list.id,
    });
    const { length } = (await system.sandbox.company({ company: 'foxglove-systems' })).staff;
    for (const [{ result }, counted] of [
      [search, search.result.listed],
      [again, search.result.listed],
      [staff, 12],
      [more, length],
    ])
      expect(result.leads + sum(result.leftOut.map(({ count }) => count))).toBe(counted);
    expect(search.result).toMatchObject({ status: 'complete', leads: 10 });
    const [latest, first] = (await user.get(`/lists/${search.list.id}`)).sources;
    expect(first.leftOut).toContainEqual(expect.objectContaining({ reason: 'limit' }));
    expect(latest.leftOut).toContainEqual(expect.objectContaining({ reason: 'already_listed', count: 10 }));
  });

  test('is named after its post, and says that it stopped at its limit', async () => {
    const user = await system.account();
    const post = 'https://www.linkedin.com/posts/someone_our-new-prices-activity-7100000000000000012-AbCd';
    expect(await collect(user, '/lists/post', { post, maxResults: 3 })).toMatchObject({
      list: { name: 'Responses to "our new prices"' },
      result: { leftOut: [{ reason: 'limit' }] },
    });
  });
});

describe.concurrent('a crawl', () => {
  test('takes a URL in its keywords as the search, explains who is no lead, and exports what is asked', async () => {
    const user = await system.account();
    const [friend] = await user.friends(1);
    await system.sandbox.updatePerson({ id: friend.memberId, headline: 'Engineer' });
    const { id } = await user.crawl({
      seeds: [friend.memberId],
      search: { keywords: ` ${SEARCH}` },
      match: { groups: [['engineer']], exclude: ['senior\nsales'] },
      maxProfiles: 4,
    });
    await user.ended(id);
    const { campaign } = await user.get(`/campaigns/${id}`);
    const people = await user.all(`/campaigns/${id}/people`, 'people');
    expect(campaign).toMatchObject({
      settings: { search: { keywords: 'engineer' }, match: { exclude: ['senior', 'sales'] } },
      seedCount: 1,
      reasons: { connection: 1, queued: campaign.counts.queued },
    });
    expect(campaign.leftOut).toContainEqual(expect.objectContaining({ reason: 'limit' }));
    expect(sum(Object.values(campaign.reasons))).toBe(people.length - campaign.counts.leads);
    const seniors = people.filter(({ headline }) => /Senior/.test(headline));
    expect(new Set(seniors.map(({ reason }) => reason))).toEqual(new Set(['excluded']));
    const rows = parse(await user.file(`/exports/campaigns/${id}?lead=true`), { columns: true, bom: true });
    expect(rows.map(({ lead }) => lead)).toEqual(Array(campaign.counts.leads).fill('true'));
  });

  test('searches the place that was chosen among those of one name', async () => {
    const user = await system.account();
    const [leeds] = (await user.get('/typeahead?type=place&keywords=leeds')).matches;
    const chosen = [{ ...leeds, name: 'Porto', detail: 'The other one', filter: 'location', asked: 'Porto' }];
    const { id } = await user.crawl({ search: { location: 'Porto' }, chosen, maxDepth: 0, maxProfiles: 1 });
    expect((await user.ended(id)).result.matched).toEqual(chosen);
    const people = await user.all(`/campaigns/${id}/people`, 'people');
    expect(new Set(people.map(({ location }) => location))).toEqual(new Set(['Leeds']));
  });
});

test.concurrent('a dossier whose people search fails claims nothing about its people', async () => {
  const user = await system.account();
  const body = { company: 'heronway-health', maxLeaders: 0 };
  await collect(user, '/dossiers', body);
  await user.fault({ operation: 'search_people', times: 'always', effect: { type: 'retired' } });
  const { id } = await collect(user, '/dossiers', body);
  expect(await user.get(`/dossiers/${id}`)).toMatchObject({
    settings: { maxLeaders: 0 },
    dossier: { missing: [{ reason: 'failed' }], changes: { leadersStatus: 'failed' } },
  });
  const report = await user.file(`/dossiers/${id}/report?format=markdown`);
  expect(report).toContain('**Leaders:** Not known');
  expect(report).not.toContain('Not seen, but');
});
