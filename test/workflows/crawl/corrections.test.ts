import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const EVERYONE = {};
const NOBODY = { groups: [['astronaut']] };
const idsOf = (people) => people.map(({ memberId }) => memberId).sort();
const urlOf = ({ publicId }) => `https://www.linkedin.com/in/${publicId}`;

async function start(user, fields) {
  const { id, listId } = await user.crawl(fields);
  const path = `/campaigns/${id}`;
  return {
    id,
    listId,
    path,
    edit: async (body) => (await user.patch(path, body)).campaign,
    show: async () => (await user.get(path)).campaign,
    people: (query = '') => user.all(`${path}/people${query}`, 'people'),
    rows: () => user.all(`/lists/${listId}/leads`, 'leads'),
  };
}

async function finish(user, fields) {
  const crawl = await start(user, fields);
  await user.ended(crawl.id);
  return crawl;
}

/** As if the crawl had passed over this many gardeners. */
const addGardeners = ({ id }, count) =>
  system.sql(
    `with made as (
       insert into people (id, tenant_id, public_id, headline, search_text, created_at)
       select gen_random_uuid(), tenant_id, 'gardener-' || number, 'Gardener', 'gardener', now()
       from jobs, generate_series(1, $2) number where id = $1 returning id)
     insert into crawl_entries (job_id, person_id, source, depth, state, score, matched, reason)
     select $1, id, 'search', 0, 'passed', 0, '{}', 'no_match' from made`,
    [id, count],
  );

describe.concurrent('new rules', () => {
  test('judge everyone again without a read, and the list follows', async () => {
    const user = await system.account();
    const match = { groups: [['engineer']] };
    const crawl = await finish(user, { search: { keywords: 'engineer' }, match, maxProfiles: 8 });
    const [before, rows, requests] = [await crawl.people(), await crawl.rows(), await user.requests()];

    const seniors = before.filter(({ lead, headline }) => lead && /^(Senior|Lead) /.test(headline));
    const narrower = await crawl.edit({ match: { groups: [['engineer'], ['senior', 'lead']] } });
    expect(seniors.length).toBeGreaterThan(0);
    expect(seniors.length).toBeLessThan(rows.length);
    expect(narrower).toMatchObject({
      status: 'completed',
      isJudging: false,
      counts: { leads: seniors.length },
    });
    expect(idsOf(await crawl.rows())).toEqual(idsOf(seniors));
    expect((await user.get(`/lists/${crawl.listId}/leads`)).list.size).toBe(seniors.length);
    expect((await user.ended(crawl.id)).result).toMatchObject({
      leads: seniors.length,
      added: seniors.length,
    });

    await crawl.edit({ match });
    expect(await crawl.people()).toEqual(before);
    expect(await crawl.rows()).toEqual(expect.arrayContaining(rows));
    expect(await user.requests()).toHaveLength(requests.length);
  });

  test('leave the rows that a user added or edited, and the leads that a campaign has begun', async () => {
    const user = await system.account();
    const [begun, edited, addedAgain, plain, added] = await user.strangers(5);
    const crawl = await finish(user, {
      seeds: [begun, edited, addedAgain, plain].map(urlOf),
      maxDepth: 0,
      maxProfiles: 1,
    });
    const steps = [{ type: 'visit' }];
    const { campaign } = await user.post('/campaigns', {
      type: 'outreach',
      name: 'Visits',
      listId: crawl.listId,
      steps,
    });
    await user.ended(campaign.id);
    await crawl.edit({ maxProfiles: 4 });
    await user.ended(crawl.id);
    await user.patch(`/lists/${crawl.listId}/leads/${edited.memberId}`, { title: 'Boss' });
    await user.post(`/lists/${crawl.listId}/leads`, [addedAgain, added].map(urlOf).join('\n'));

    expect((await crawl.edit({ match: NOBODY })).counts.leads).toBe(0);
    expect((await crawl.rows()).map(({ publicId }) => publicId)).toEqual(
      [begun, edited, addedAgain, added].map(({ publicId }) => publicId),
    );
  });

  test("take a row out of a campaign's total before it is begun", async () => {
    const user = await system.account();
    const crawl = await finish(user, { seeds: (await user.strangers(2)).map(urlOf), maxDepth: 0 });
    const body = {
      type: 'outreach',
      name: 'Later',
      listId: crawl.listId,
      steps: [{ type: 'visit' }],
      draft: true,
    };
    const { campaign } = await user.post('/campaigns', body);
    expect(campaign.progress.total).toBe(2);
    await crawl.edit({ match: NOBODY });
    expect((await user.progress(campaign.id)).total).toBe(0);
  });

  test('are applied to a large crawl by its workflow, which reads nothing until its limit is raised', async () => {
    const user = await system.account();
    const crawl = await finish(user, {
      seeds: (await user.strangers(1)).map(urlOf),
      maxDepth: 0,
      match: NOBODY,
    });
    await addGardeners(crawl, 2500);
    const requests = await user.requests();

    expect(await crawl.edit({ match: { groups: [['gardener']] } })).toMatchObject({ isJudging: true });
    await user.ended(crawl.id);
    expect(await crawl.show()).toMatchObject({
      status: 'completed',
      isJudging: false,
      reasons: { queued: 2500 },
      leftOut: [{ reason: 'not_read', count: 2500 }],
      missing: [],
    });
    expect(await user.requests()).toHaveLength(requests.length);
  });

  test('reach a paused crawl, which stays paused, but no cancelled one', async () => {
    const user = await system.account();
    const crawl = await start(user, {
      search: { keywords: 'manager' },
      maxProfiles: 3,
      pace: { dailyLimit: 1 },
    });
    await eventually(async () => (await user.progress(crawl.id)).done === 1);
    await user.post(`${crawl.path}/pause`);
    await addGardeners(crawl, 1500);

    await crawl.edit({ match: NOBODY });
    await eventually(async () => !(await crawl.show()).isJudging);
    expect(await crawl.show()).toMatchObject({ status: 'paused', counts: { leads: 0, queued: 0 } });
    expect(await crawl.rows()).toEqual([]);
    await user.post(`${crawl.path}/cancel`);
    expect((await user.send('PATCH', crawl.path, { match: EVERYONE })).status).toBe(409);
  });

  test('are refused by name if they are invalid, stale, or would send without approval', async () => {
    const user = await system.account();
    const [stranger] = await user.strangers(1);
    const crawl = await finish(user, { seeds: [urlOf(stranger)], maxDepth: 0 });
    const refusal = async (body, path = crawl.path) => (await user.send('PATCH', path, body)).error;
    for (const [body, named] of [
      [{ match: { profile: { skill: ['Python'] } } }, /match\.profile.*skill/],
      [{ match: { profile: { skills: [] } } }, /match\.profile\.skills/],
      [{ match: { profile: { minYears: 61 } } }, /match\.profile\.minYears/],
      [{ match: { groups: Array(21).fill(['a']) } }, /match\.groups/],
      [{ maxProfiles: 100_001 }, /maxProfiles/],
      [{ keepOpen: true }, /keepOpen/],
      [{ seeds: [] }, /seeds/],
    ])
      expect(await refusal(body)).toMatchObject({ statusCode: 400, message: expect.stringMatching(named) });

    const { version } = await crawl.show();
    expect(await crawl.edit({ name: 'Renamed', version })).toMatchObject({
      name: 'Renamed',
      status: 'completed',
    });
    expect((await user.get(`/lists/${crawl.listId}/leads`)).list.name).toBe('Renamed');
    expect((await refusal({ match: NOBODY, version })).code).toBe('stale_version');

    const body = {
      type: 'outreach',
      name: 'Later',
      listId: crawl.listId,
      steps: [{ type: 'visit' }],
      keepOpen: true,
    };
    const { campaign } = await user.post('/campaigns', body);
    expect((await refusal({ maxDepth: 1 }, `/campaigns/${campaign.id}`)).message).toMatch(/maxDepth/);
    const agent = user.withKey(
      (await user.post('/keys', { name: 'Agent', scope: 'write_with_approval' })).apiKey,
    );
    expect((await agent.send('PATCH', crawl.path, { maxProfiles: 500 })).status).toBe(403);
    const another = { type: 'crawl', name: 'More', seeds: [urlOf(stranger)], listId: crawl.listId };
    expect((await agent.send('POST', '/campaigns', another)).status).toBe(403);
  });
});

describe.concurrent('a completed crawl', () => {
  test('goes on from its frontier with a higher limit, and to a greater depth, and reads nobody twice', async () => {
    const user = await system.account();
    const crawl = await finish(user, {
      seeds: (await user.strangers(2)).map(urlOf),
      maxDepth: 0,
      maxProfiles: 1,
    });
    expect((await user.send('POST', `${crawl.path}/resume`)).error.action).toMatch(/raise its maxProfiles/);

    await crawl.edit({ maxProfiles: 5 });
    expect((await user.ended(crawl.id)).progress).toMatchObject({ status: 'completed', done: 2, total: 2 });
    await crawl.edit({ maxDepth: 1 });
    expect((await user.ended(crawl.id)).result).toMatchObject({ visited: 5, status: 'complete' });
    const read = (await user.requests('profile')).map(({ subject }) => subject);
    expect(new Set(read).size).toBe(read.length);
    expect((await crawl.people('?state=visited')).map(({ depth }) => depth)).toEqual([0, 0, 1, 1, 1]);
    expect((await user.get('/usage')).usage.profilesPerDay.used).toBeGreaterThan(read.length);
  });

  test('costs another crawl into its list no reads, so that one reaches new people', async () => {
    const user = await system.account();
    const fields = { search: { keywords: 'planner' }, maxProfiles: 3, reuseProfilesForDays: 0 };
    const first = await finish(user, fields);
    const second = await finish(user, { ...fields, listId: first.listId });
    expect((await user.ended(second.id)).result).toMatchObject({
      listId: first.listId,
      visited: 3,
      added: 3,
    });
    expect(await first.rows()).toHaveLength(6);
    await first.edit({ match: NOBODY });
    expect(await first.rows()).toHaveLength(6);
    await second.edit({ match: NOBODY });
    expect(await first.rows()).toEqual([]);
  });

  test('takes no row from its list that an expired crawl has added', async () => {
    const user = await system.account();
    const fields = { seeds: (await user.strangers(1)).map(urlOf), maxDepth: 0 };
    const first = await finish(user, fields);
    const second = await finish(user, { ...fields, listId: first.listId });
    // Retention deletes an ended job in this way.
    await system.sql('delete from jobs where id = $1', [first.id]);
    await second.edit({ match: NOBODY });
    expect(await second.rows()).toHaveLength(1);
  });

  test('has met the same people at the same depths, best first, as breadth first would', async () => {
    const user = await system.account();
    const match = { groups: [['senior', 'lead']], followScore: 0 };
    const fields = { seeds: (await user.strangers(1)).map(urlOf), match, maxProfiles: 500 };
    const places = async (order) =>
      new Map(
        (await (await finish(user, { ...fields, order })).people()).map((one) => [
          one.personId,
          [one.depth, one.reason],
        ]),
      );
    expect(await places('best')).toEqual(await places('breadth'));
  });

  test('gives one ranked shortlist in the API, the CSV and the GraphML', async () => {
    const user = await system.account();
    const match = { groups: [{ keywords: ['engineer'], weight: 2 }, ['senior']] };
    const crawl = await finish(user, {
      search: { keywords: 'engineer' },
      maxSearchResults: 3,
      match,
      maxProfiles: 5,
    });
    const found = await crawl.people();
    const ranked = [];
    for (let cursor = ''; cursor !== null; ) {
      const page = await user.get(`${crawl.path}/people?sort=score&limit=7${cursor}`);
      ranked.push(...page.people);
      cursor = page.nextCursor && `&cursor=${page.nextCursor}`;
    }
    expect(ranked).toEqual(found.toSorted((first, second) => second.score - first.score));
    expect(ranked.filter(({ lead, reason }) => lead === (reason !== null))).toEqual([]);
    expect((await user.send('GET', `${crawl.path}/people?sort=score&cursor=12`)).error.message).toMatch(
      /cursor/,
    );

    const at = ranked.findIndex(({ score, depth }) => score === 2 && depth === 1);
    const { firstName, lastName } = ranked[at].path[0];
    const expected = {
      score: '2',
      matched: 'engineer',
      unmet: 'Headline: senior',
      foundThroughName: `${firstName} ${lastName}`,
    };
    const rows = parse(await user.file(`/exports${crawl.path}`), { columns: true, bom: true });
    expect(rows.map(({ profileUrl }) => profileUrl)).toEqual(ranked.map(({ profileUrl }) => profileUrl));
    expect(rows[at]).toMatchObject({ ...expected, reason: ranked[at].reason });
    const node = (await user.file(`/exports/graphs/${crawl.id}`))
      .split('\n')
      .find((line) => line.startsWith(`<node id="${ranked[at].personId}"`));
    for (const [key, value] of Object.entries({ ...expected, reason: ranked[at].reason }))
      expect(node).toContain(`<data key="${key}">${value}</data>`);
  });
});

test('stored people take the same filters as the rules, page by page', async () => {
  const user = await system.account();
  const people = await user.strangers(14);
  await finish(user, { seeds: people.map(urlOf), maxDepth: 0 });
  const [one] = people;
  await user.post('/connect', { profileUrl: urlOf(one) });
  const knows =
    (...names) =>
    ({ skills }) =>
      skills.some(({ name }) => names.includes(name));
  const place = (await user.get(`/people/${one.memberId}`)).person.location;
  const [{ school }] = one.educations;
  const years = new Date().getUTCFullYear() - 2020;

  for (const [query, fits] of [
    ['skill=go', knows('Go')],
    ['skill=Python&skill=C%2B%2B', knows('Python', 'C++')],
    ['skill=C', () => false],
    [
      `company=${one.company.name}`,
      ({ positions }) => positions.some(({ company }) => company.id === one.company.id),
    ],
    ['title=manager', ({ positions }) => positions.some(({ title }) => title.includes('Manager'))],
    [
      `school=${school}&location=${place}`,
      (person) => person.place === one.place && person.educations[0].school === school,
    ],
    [`q=${one.publicId} ${school}`, (person) => person === one],
    [`minYears=${years + 0.9}`, ({ positions }) => positions.length > 2],
    ['contacted=true', (person) => person === one],
    ['contacted=false', (person) => person !== one],
  ]) {
    const found = [];
    for (let cursor = ''; cursor !== null; ) {
      const page = await user.get(`/people?${query}&limit=3${cursor}`);
      found.push(...page.people);
      cursor = page.nextCursor && `&cursor=${page.nextCursor}`;
    }
    expect(idsOf(found), query).toEqual(idsOf(people.filter(fits)));
  }
  const exported = parse(await user.file('/exports/people?contacted=true'), { columns: true, bom: true });
  expect(idsOf(exported)).toEqual([one.memberId]);
  for (const query of ['minYears=many', 'contacted=perhaps', 'skill='])
    expect((await user.send('GET', `/people?${query}`)).error.message).toContain(query.split('=')[0]);
});
