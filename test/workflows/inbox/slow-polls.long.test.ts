import { expect, test } from 'vitest';
import { SECOND } from '../../../core/time.js';
import { eventually } from '../../support/eventually.js';
import { timelineOf } from '../../support/history.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const pace = ['fast', { inboxPollSeconds: 1 }];

test('polls that LinkedIn does not answer hold up no other workflow, and can be paused', async () => {
  const inboxes = [];
  // This is more than the workflow tasks that a worker takes at once.
  for (let count = 0; count < 13; count++) {
    const user = await system.account({ pace });
    await user.fault({ operation: 'notifications', effect: { type: 'delay', ms: 14 * SECOND } });
    inboxes.push({ user, ...(await user.get('/inbox')).inbox });
  }
  const other = await system.account();
  for (const { user } of inboxes) await user.post('/inbox/resume');
  for (const { user } of inboxes)
    await eventually(async () => (await user.requests('notifications')).length > 0);

  await other.get('/profile/me');
  const local = [];
  for (const inbox of inboxes) {
    expect((await inbox.user.get('/inbox')).inbox.polledAt).toBe(inbox.polledAt);
    const timeline = timelineOf(await system.history(inbox.workflowId));
    if (!timeline.some(({ what }) => what === 'pollInbox')) local.push(inbox);
  }
  expect(local).toHaveLength(4);

  const [{ user, workflowId }] = local;
  const handle = system.temporal.workflow.getHandle(workflowId);
  await handle.signal('pause');
  expect(await handle.query('progress')).toMatchObject({ status: 'paused' });
  await eventually(async () => (await user.get('/inbox')).inbox.status === 'paused');
  for (const inbox of inboxes) await inbox.user.post('/inbox/pause');
});
