import { expect, test } from 'vitest';
import { MINUTE } from '../../../core/time.js';
import { eventually, passesSoon } from '../../support/eventually.js';
import { timelineOf } from '../../support/history.js';
import { ownSystem } from '../../support/system.js';

const OUTAGE = { operation: 'profile', effect: { type: 'status', status: 503 } };
/** The client repeats a read twice by itself, so this is one failed attempt. */
const PER_ATTEMPT = 3;

test('a passing fault shows as a retry in Temporal, and a pause acts in the midst of it', async () => {
  const system = await ownSystem();
  const user = await system.account({
    pace: ['fast', { gaps: { profile: [{ weight: 1, minSeconds: 600, maxSeconds: 600 }] } }],
  });
  const [person] = await system.people(1);
  await user.fault({ ...OUTAGE, times: PER_ATTEMPT });
  const campaign = await user.crawl({ seeds: [person.publicId], maxDepth: 0 });
  const workflow = system.temporal.workflow.getHandle(campaign.workflowId);
  const pending = async () => (await workflow.describe()).raw.pendingActivities;

  await user.waitsFor(campaign.id, 'retry');
  const [activity] = await eventually(async () => (await pending())[0]?.lastFailure && pending());
  expect(activity).toMatchObject({
    attempt: 2,
    activityType: { name: 'visitNextProfile' },
    lastFailure: { message: expect.stringContaining('503') },
  });
  await passesSoon(async () => {
    const [shown, progress] = [await workflow.query('progress'), await user.progress(campaign.id)];
    expect(shown).toEqual({ ...progress, eta: expect.any(String) });
    // The API forecasts anew, and so may count the gap that the failed attempt began. The workflow shows a stored copy.
    expect(Math.abs(Date.parse(progress.eta) - Date.parse(shown.eta))).toBeLessThan(11 * MINUTE);
  });

  await workflow.signal('pause');
  await user.waitsFor(campaign.id, 'paused');
  await eventually(async () => (await pending()).length === 0);
  await workflow.signal('resume');
  await user.patch('/accounts/main', { pace: 'fast' });
  expect((await user.ended(campaign.id)).result).toMatchObject({ visited: 1, failed: 0 });
});

test('at the default pace each retry finds its turn, and the count in Postgres gives up', async () => {
  const system = await ownSystem({ skipTime: true });
  const user = await system.account({ pace: ['default', { workingHours: null, warmUp: false }] });
  const [first, second] = await system.people(2);
  await user.fault({ ...OUTAGE, times: 2 * PER_ATTEMPT });
  const recovers = await user.crawl({ seeds: [first.publicId], maxDepth: 0, pace: { minGapSeconds: 100 } });
  await user.waitsFor(recovers.id, 'retry');
  await system.sleep(20 * MINUTE);
  expect((await user.ended(recovers.id)).result).toMatchObject({ visited: 1, failed: 0 });

  // One activity, tried three times: no attempt came too soon and was turned away.
  const history = await system.history(recovers.workflowId);
  expect(timelineOf(history).filter(({ what }) => what === 'visitNextProfile')).toHaveLength(1);
  expect(history.events.flatMap((event) => event.activityTaskStartedEventAttributes?.attempt ?? [])).toEqual([
    3,
  ]);
  const times = (await user.requests('profile')).map(({ at }) => at);
  expect(Math.min(times[3] - times[2], times[6] - times[5])).toBeGreaterThanOrEqual(100_000);

  await user.fault({ ...OUTAGE, times: 'always' });
  const fails = await user.crawl({ seeds: [second.publicId], maxDepth: 0 });
  await system.sleep(300 * MINUTE);
  expect((await user.ended(fails.id)).result).toMatchObject({ visited: 0, failed: 1 });
  expect(await user.requests('profile')).toHaveLength(times.length + 9 * PER_ATTEMPT);
});
