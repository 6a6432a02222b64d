import { expect, test } from 'vitest';
import { DAY, MINUTE } from '../../../core/time.js';
import { countByDay, local, outsideWorkingHours, systemForWeeks, zone } from '../../support/calendar.js';

test('two campaigns share an account for two weeks, over a clock change and a continue-as-new', async () => {
  const system = await systemForWeeks();
  const user = await system.account({ pace: { warmUp: false }, timeZone: zone });
  const campaigns = [
    await user.crawl({
      search: { keywords: 'engineer' },
      match: {},
      maxSearchResults: 50,
      maxProfiles: 5000,
      maxDepth: 9,
    }),
    await user.crawl({
      search: { keywords: 'sales' },
      match: {},
      maxSearchResults: 50,
      maxProfiles: 5000,
      maxDepth: 9,
    }),
  ];
  const workflows = campaigns.map(({ workflowId }) => system.temporal.workflow.getHandle(workflowId));
  const firstRuns = await Promise.all(workflows.map(async (workflow) => (await workflow.describe()).runId));
  await system.sleep(14 * DAY);

  const log = (await user.requests()).filter(({ operation }) => /profile|search|also_viewed/.test(operation));

  expect(new Set(log.map((request) => local(request).offset)).size).toBe(2);
  expect(outsideWorkingHours(log)).toEqual([]);

  const reads = log.filter(({ operation }) => operation === 'profile');
  const byDay = countByDay(reads);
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
});
