import { expect, test } from 'vitest';
import { SECOND } from '../../../core/time.js';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const pace = ['fast', { inboxPollSeconds: 1 }];

test('a quiet poll costs a timer and a local activity, and the query names the next one', async () => {
  const user = await system.account({ pace });
  const { inbox } = await user.post('/inbox/resume');
  const timers = await eventually(async () => {
    const { events } = await system.history(inbox.workflowId);
    const fired = events.filter((event) => event.timerFiredEventAttributes);
    return fired.length >= 3 && fired.slice(-2).map(({ eventId }) => Number(eventId));
  });
  expect(timers[1] - timers[0]).toBe(6);

  await user.patch('/accounts/main', { pace: { inboxPollSeconds: 600 } });
  const waiting = await eventually(async () => {
    const stored = (await user.get('/inbox')).inbox.progress.waiting;
    return Date.parse(stored?.until) > Date.now() + 500 * SECOND && stored;
  });
  const handle = system.temporal.workflow.getHandle(inbox.workflowId);
  await eventually(async () => (await handle.query('progress')).waiting?.until === waiting.until);
  expect((await handle.describe()).raw.pendingActivities).toEqual([]);
});
