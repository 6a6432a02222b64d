import { describe, expect, test } from 'vitest';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

async function crawl(user, fields) {
  const { id } = await user.crawl(fields);
  const job = await user.ended(id);
  const people = await user.all(`/campaigns/${id}/people`, 'people');
  return { ...job, people, visited: people.filter(({ state }) => state === 'visited') };
}
const subjects = async (user, operation = 'profile') =>
  (await user.requests(operation)).map(({ subject }) => subject);

describe('a crawl', () => {
  test('goes breadth first to its depth, visits nobody twice, and stores each path', async () => {
    const user = await system.account();
    const [seed] = await system.people(1);
    const url = `https://de.linkedin.com/in/${encodeURIComponent(seed.publicId)}/?trk=y`;
    const seeds = [url, seed.publicId.toUpperCase(), `urn:li:fsd_profile:${seed.memberId}`];
    const { people, visited, progress } = await crawl(user, {
      seeds,
      order: 'breadth',
      maxDepth: 2,
      maxProfiles: 500,
    });

    const depths = new Map([[seed.memberId, 0]]);
    for (const [id, depth] of depths) {
      const { alsoViewed, hidden } = await system.sandbox.person({ id });
      for (const next of depth < 2 && !hidden ? alsoViewed : []) {
        if (!depths.has(next) && next !== user.memberId) depths.set(next, depth + 1);
      }
    }
    // A sidebar gives only addresses, so someone whose profile is hidden has no member id.
    const memberOf = async ({ publicId }) => (await system.sandbox.person({ id: publicId })).memberId;
    expect(new Map(await Promise.all(people.map(async (one) => [await memberOf(one), one.depth])))).toEqual(
      depths,
    );
    const read = await subjects(user);
    expect(read).toHaveLength(depths.size);
    expect(read.map((id) => depths.get(id))).toEqual([...depths.values()]);
    expect(progress).toMatchObject({ status: 'completed', done: visited.length, total: visited.length });

    const deepest = visited.at(-1);
    expect(deepest.path.map(({ source }) => source)).toEqual(['seed', 'also_viewed', 'also_viewed']);
    const found = await user.get(`/people?q=${encodeURIComponent(deepest.publicId.toUpperCase())}`);
    expect(found.people).toMatchObject([{ id: deepest.personId, foundBy: [{ path: deepest.path }] }]);
  });

  test('judges headlines before it spends a read, and makes leads of the best', async () => {
    const user = await system.account();
    const match = { groups: [['engineer'], ['senior', 'lead']], exclude: ['sales'] };
    const search = { keywords: 'engineer', location: 'Porto' };
    const { people, visited, result } = await crawl(user, {
      search,
      match,
      keepToPlace: false,
      maxSearchResults: 10,
      maxProfiles: 25,
    });

    expect(visited).toHaveLength(25);
    const passed = people.filter(({ state }) => state === 'passed');
    expect(passed.length).toBeGreaterThan(0);
    for (const { memberId } of passed) expect(await subjects(user)).not.toContain(memberId);
    const expected = [];
    for (const { memberId, headline } of visited) {
      expect(headline).not.toMatch(/sales/i);
      const { degree } = await system.sandbox.person({ id: memberId, viewer: user.memberId });
      if (/^(Senior|Lead) .*\bEngineer\b/.test(headline) && degree !== 1) expected.push(memberId);
    }
    const leads = await user.all(`/lists/${result.listId}/leads`, 'leads');
    expect(expected.length).toBeGreaterThan(0);
    expect(leads.map(({ memberId }) => memberId).sort()).toEqual(expected.sort());
    expect(leads[0]).toMatchObject({ company: expect.any(String), title: expect.any(String) });
  });

  test('follows a first-degree connection and their connections, but makes no lead of them', async () => {
    const user = await system.account();
    const { connections } = await system.sandbox.person({ id: user.memberId });
    const friends = await Promise.all(connections.map((id) => system.sandbox.person({ id })));
    const friend = friends.find(({ hidden, connectionsVisible }) => connectionsVisible && !hidden);
    const { people } = await crawl(user, {
      seeds: [friend.memberId],
      followConnections: true,
      maxProfiles: 3,
    });

    expect(people[0]).toMatchObject({ memberId: friend.memberId, state: 'visited', lead: false });
    const through = people.filter(({ path }) => path.at(-1).source === 'connection');
    expect(through.length).toBeGreaterThan(30);
    expect(friend.connections).toEqual(expect.arrayContaining(through.map(({ memberId }) => memberId)));
  });

  test('keeps its frontier within the bound and counts those left out', async () => {
    const user = await system.account();
    const [seed] = await system.people(1);
    const { result } = await crawl(user, {
      seeds: [seed.publicId],
      maxFrontier: 3,
      maxProfiles: 4,
      maxDepth: 9,
    });
    expect(result).toMatchObject({ visited: 4, queued: 3 });
    expect(result.dropped).toBeGreaterThan(10);
  });

  test('reuses fresh profiles, unless told not to', async () => {
    const user = await system.account();
    const fields = { seeds: (await system.people(3)).map(({ publicId }) => publicId), maxDepth: 0 };
    await crawl(user, fields);
    expect((await crawl(user, fields)).result).toMatchObject({ visited: 3, reused: 3 });
    expect(await subjects(user)).toHaveLength(3);
    expect((await crawl(user, { ...fields, reuseProfilesForDays: 0 })).result.reused).toBe(0);
    expect(await subjects(user)).toHaveLength(6);
  });

  test('records a hidden profile and passes over it, with the account still healthy', async () => {
    const user = await system.account();
    const hidden = (await system.sandbox.people({ start: 500, count: 200 })).find((person) => person.hidden);
    const [visible] = await system.people(1);
    const { people } = await crawl(user, { seeds: [hidden.publicId, visible.publicId], maxDepth: 0 });
    expect(people.map(({ state }) => state)).toEqual(['hidden', 'visited']);
    expect((await user.get('/session')).sessionValid).toBe(true);
  });

  test('counts anonymous hits, never reads or stores them, and pages on', async () => {
    const user = await system.account();
    const search = { keywords: 'recruiter', network: ['O'] };
    const { people, result } = await crawl(user, { search, maxSearchResults: 40, maxDepth: 0 });
    expect(result.anonymous).toBeGreaterThan(0);
    expect(await user.requests('search_people')).toHaveLength(4);
    for (const id of await subjects(user))
      expect((await system.sandbox.person({ id })).anonymous).toBe(false);
    expect(await user.all('/people', 'people')).toHaveLength(people.length);
    expect((await user.get('/people?q=LinkedIn%20Member')).people).toEqual([]);
  });

  test('rests the whole account on a 429, and does not lose that profile', async () => {
    const user = await system.account();
    const people = await system.people(6);
    const effect = { type: 'status', status: 429, headers: { 'retry-after': '3' } };
    // One short rest can pass unseen, so the rests go on until the test has seen one.
    await user.fault({ operation: 'profile', skip: 2, times: 'always', effect });
    const { id } = await user.crawl({
      seeds: people.slice(0, 5).map(({ publicId }) => publicId),
      maxDepth: 0,
    });
    await user.waitsFor(id, 'rate_limited');
    await user.clearFaults();
    await user.get(`/profile/${people[5].memberId}`);

    expect((await user.ended(id)).result).toMatchObject({ visited: 5, failed: 0 });
    const log = await user.requests();
    const refused = log.findLastIndex(({ status }) => status === 429);
    expect(log[refused + 1].at - log[refused].at).toBeGreaterThanOrEqual(3000);
    expect((await user.get('/usage')).usage.profilesPerDay.used).toBe(6);
  });

  test('fails with the cause and the fix when its place is unknown', async () => {
    const user = await system.account();
    const receiver = await user.listen(['job_failed']);
    const { id, error } = await crawl(user, { search: { keywords: 'planner', location: 'Atlantis' } });
    expect(error).toMatchObject({ message: /no place/, action: /geoUrn/ });
    expect((await receiver.next('job_failed')).body.data).toMatchObject({ jobId: id, kind: 'crawl', error });
  });

  test('shares an account with another crawl, one request at a time', async () => {
    const user = await system.account();
    const [first, second] = await system.people(2);
    const both = await Promise.all(
      [first, second].map(({ publicId }) => crawl(user, { seeds: [publicId], maxProfiles: 8 })),
    );
    expect(both.map(({ result }) => result.visited)).toEqual([8, 8]);
    const read = await subjects(user);
    expect(new Set(read).size).toBe(read.length);
  });
});

test('a crawl whose search names a place takes no lead from elsewhere', async () => {
  const user = await system.account();
  const search = { keywords: 'engineer', location: 'porto' };
  const { id } = await user.crawl({ search, maxSearchResults: 3, maxProfiles: 14 });
  const { result } = await user.ended(id);
  const people = await user.all(`/campaigns/${id}/people`, 'people');
  const elsewhere = people.filter(({ state, location }) => state === 'visited' && location !== 'Porto');
  expect(elsewhere.length).toBeGreaterThan(0);
  expect(result.elsewhere).toBe(elsewhere.length);
  expect(new Set(people.filter(({ lead }) => lead).map(({ location }) => location))).toEqual(
    new Set(['Porto']),
  );
  const followed = people.flatMap(({ path }) => path.slice(0, -1).map(({ publicId }) => publicId));
  expect(elsewhere.filter(({ publicId }) => followed.includes(publicId))).toEqual([]);
  await expect(user.crawl({ seeds: [user.publicId], keepToPlace: true })).rejects.toThrow(
    'its search has no location',
  );
});

test('a crawl keeps to a place however its search names one, unless it is told not to', async () => {
  const user = await system.account();
  const keeps = async (settings) => (await user.crawl({ ...settings, draft: true })).settings.keepToPlace;
  const url = 'https://www.linkedin.com/search/results/people/?geoUrn=%5B%22100364837%22%5D';
  for (const search of [{ location: 'Porto' }, { geoUrn: [100364837] }, { geoUrn: ['Porto'] }, { url }])
    expect(await keeps({ search })).toBe(true);
  expect(await keeps({ search: { location: 'Porto' }, keepToPlace: false })).toBe(false);
  expect(await keeps({ search: { keywords: 'engineer' } })).toBe(false);
  expect(await keeps({ seeds: [user.publicId] })).toBe(false);
});
