import { expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { INVITE } from '../../support/steps.js';
import { ownSystem } from '../../support/system.js';

const CAMPAIGNS = 50;

test('fifty campaigns on one account at the fast pace write as they read, and take turns', async () => {
  const system = await ownSystem();
  const user = await system.account();
  const people = await user.strangers(3 * CAMPAIGNS);
  await user.patch('/accounts/main', { paused: true });
  for (let first = 0; first < people.length; first += 3)
    await user.outreach(people.slice(first, first + 3), [INVITE]);
  await eventually(async () => {
    const { queue } = await user.get('/accounts/main/queue');
    return queue.reduce((sum, { count }) => sum + count, 0) === people.length;
  });

  await user.patch('/accounts/main', { paused: false });
  const resumedAt = Date.now();
  await eventually(async () => (await user.world.writes()).length >= CAMPAIGNS);
  const writes = (await user.world.writes()).slice(0, CAMPAIGNS);
  const silences = writes.map(({ at }, index) => at - (writes[index - 1]?.at ?? resumedAt));
  console.log(
    `${CAMPAIGNS} writes took ${writes.at(-1).at - resumedAt} ms, at most ${Math.max(...silences)} ms apart.`,
  );

  const readsBefore = (await user.requests('profile')).filter(({ at }) => at < writes[9].at);
  expect(readsBefore.length).toBeLessThan(CAMPAIGNS);
  const campaignOf = ({ to }) => Math.floor(people.findIndex(({ memberId }) => memberId === to) / 3);
  expect(new Set(writes.map(campaignOf)).size).toBeGreaterThanOrEqual(0.9 * CAMPAIGNS);
});
