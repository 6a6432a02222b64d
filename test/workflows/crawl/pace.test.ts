import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../../core/time.js';
import { mondayBeforeClockChange, zone } from '../../support/calendar.js';
import { passesSoon } from '../../support/eventually.js';
import { ownSystem } from '../../support/system.js';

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

test('an outage is waited out, and answers of an unknown shape park the crawl and store nothing', async () => {
  // The day's usage is read after five skipped minutes, which must not pass midnight.
  const startAt = mondayBeforeClockChange().set({ hour: 9 }).toMillis();
  const system = await ownSystem({ skipTime: true, startAt });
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
  await user.waitsFor(changed.id, 'operation_unavailable');
  expect((await user.get('/people?hasProfile=true')).people).toHaveLength(1);
  expect((await user.get(`/people/${encodeURIComponent(seeds[0])}`)).profile.positions).not.toEqual([]);

  // It looks again after two hours, and then after four.
  const { length } = await user.requests('profile');
  await system.sleep(3 * HOUR);
  await passesSoon(async () => expect(await user.requests('profile')).toHaveLength(length + 8));
  await user.clearFaults();
  await system.sleep(4 * HOUR);
  expect((await user.ended(changed.id)).result).toMatchObject({ status: 'complete', visited: 6 });
});
