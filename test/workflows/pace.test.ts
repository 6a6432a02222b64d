import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../src/domain/time.js';
import { ownSystem } from '../support/system.js';

const zone = 'Europe/Lisbon';

/** The Monday before the clocks next go forward. */
function mondayBeforeClockChange() {
  let day = DateTime.now().setZone(zone).plus({ weeks: 2 }).startOf('week');
  while (day.plus({ weeks: 1 }).offset <= day.offset) day = day.plus({ weeks: 1 });
  return day;
}

function countBy(items, keyOf) {
  const counts = new Map();
  for (const key of items.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

test('two campaigns share an account for two weeks, over a clock change and a continue-as-new', async () => {
  const monday = mondayBeforeClockChange();
  const system = await ownSystem({ skipTime: true, startAt: monday.minus({ hours: 2 }).toMillis() });
  const user = await system.account({ pace: { warmUp: false }, timeZone: zone });
  const campaigns = [
    await user.crawl({
      search: { keywords: 'engineer' },
      maxSearchResults: 50,
      maxProfiles: 5000,
      maxDepth: 9,
    }),
    await user.crawl({ search: { keywords: 'sales' }, maxSearchResults: 50, maxProfiles: 5000, maxDepth: 9 }),
  ];
  const workflows = campaigns.map(({ workflowId }) => system.temporal.workflow.getHandle(workflowId));
  const firstRuns = await Promise.all(workflows.map(async (workflow) => (await workflow.describe()).runId));
  await system.sleep(14 * DAY);

  const log = (await user.requests()).filter(({ operation }) => /profile|search|also_viewed/.test(operation));
  const local = ({ at }) => DateTime.fromMillis(at, { zone });
  expect(new Set(log.map((request) => local(request).offset)).size).toBe(2);
  expect(
    log.filter(
      (request) => local(request).weekday > 5 || local(request).hour < 9 || local(request).hour >= 18,
    ),
  ).toEqual([]);

  const reads = log.filter(({ operation }) => operation === 'profile');
  const byDay = countBy(reads, (request) => local(request).toISODate());
  expect(byDay.size).toBe(10);
  for (const count of byDay.values()) expect(count).toBeLessThanOrEqual(80);
  expect(reads.length).toBeGreaterThan(700);

  let sinceBreak = 0;
  let previous = null;
  for (const [index, request] of log.entries()) {
    if (!['profile', 'search_people'].includes(request.operation)) continue;
    const gap = previous ? request.at - log[index - 1].at : Infinity;
    expect(gap).toBeGreaterThanOrEqual(previous?.operation === 'search_people' ? 15_000 : 8000);
    sinceBreak = gap >= 10 * MINUTE ? 1 : sinceBreak + 1;
    expect(sinceBreak).toBeLessThanOrEqual(30);
    previous = request;
  }

  for (const { id } of campaigns) expect((await user.progress(id)).done).toBeGreaterThan(300);
  const lastRuns = await Promise.all(workflows.map(async (workflow) => (await workflow.describe()).runId));
  expect(lastRuns).not.toEqual(firstRuns);
}, 240_000);

test('a new account warms up, a direct call counts, and the estimate holds', async () => {
  const monday = mondayBeforeClockChange();
  const system = await ownSystem({ skipTime: true, startAt: monday.set({ hour: 3 }).toMillis() });
  const user = await system.account({ pace: 'default', timeZone: zone });
  const [person] = await system.people(1);
  expect((await user.get(`/profile/${person.memberId}`)).profile.memberId).toBe(person.memberId);

  const { id } = await user.crawl({ search: { keywords: 'engineer' }, maxProfiles: 30 });
  const { until } = await user.waitsFor(id, 'working_hours');
  expect(DateTime.fromISO(until, { zone }).hour).toBe(9);
  const { eta } = await user.progress(id);
  await system.sleep(18 * HOUR);
  expect(await user.requests('profile')).toHaveLength(20);
  expect((await user.progress(id)).waiting.reason).toBe('daily_cap');

  await system.sleep(DAY);
  const { status, endedAt } = await user.ended(id);
  expect(status).toBe('completed');
  expect(Math.abs(Date.parse(endedAt) - Date.parse(eta))).toBeLessThan(HOUR);
});

test('an outage is waited out, and answers of an unknown shape fail the crawl and store nothing', async () => {
  const system = await ownSystem({ skipTime: true });
  const user = await system.account();
  const seeds = (await system.people(6)).map(({ publicId }) => publicId);
  await user.fault({ operation: 'profile', times: 9, effect: { type: 'status', status: 503 } });
  const outage = await user.crawl({ seeds: seeds.slice(0, 1), maxDepth: 0 });
  await user.waitsFor(outage.id, 'retry');
  await system.sleep(5 * MINUTE);
  expect((await user.ended(outage.id)).result).toMatchObject({ visited: 1, failed: 0 });
  expect((await user.get('/usage')).usage.profilesPerDay.used).toBe(1);

  await user.fault({ operation: 'profile', times: 'always', effect: { type: 'malformed' } });
  const changed = await user.crawl({ seeds, maxDepth: 0, reuseProfilesForDays: 0 });
  await user.waitsFor(changed.id, 'retry');
  await system.sleep(5 * MINUTE);
  expect((await user.ended(changed.id)).error.code).toBe('linkedin_unexpected');
  expect((await user.get('/people?hasProfile=true')).people).toHaveLength(1);
  expect((await user.get(`/people/${encodeURIComponent(seeds[0])}`)).profile.positions).not.toEqual([]);
});
