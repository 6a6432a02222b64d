import { expect, test } from 'vitest';
import { DAY, SECOND } from '../../../core/time.js';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const dateIn = (ms) => new Date(Date.now() + ms).toISOString().slice(0, 10);

/** An account on its days off, whose inbox has settled down to its next poll in half an hour. */
async function restingAccount() {
  const user = await system.account();
  const daysOff = [{ from: dateIn(-DAY), to: dateIn(2 * DAY) }];
  await user.patch('/accounts/main', {
    pace: { daysOff, inboxPollSeconds: 1, inboxPollSecondsAtRest: 1800 },
  });
  const { inbox } = await user.post('/inbox/resume');
  const waitMs = async () =>
    Date.parse((await user.get('/inbox')).inbox.progress.waiting?.until) - Date.now();
  await eventually(async () => (await waitMs()) > 1700 * SECOND);
  expect(await user.requests('notifications')).toEqual([]);
  return { user, inbox, waitMs };
}

test('a message that is sent at rest brings the next poll forward, so its answer is soon seen', async () => {
  const { user } = await restingAccount();
  const [friend] = await user.friends(1);
  await user.post('/send', { profileUrl: friend.memberId, message: 'Are you there?' });
  await user.world.message({ member: friend.memberId, text: 'Yes' });
  await eventually(async () => (await user.events('message_received')).length === 1, 15 * SECOND);
  await user.post('/inbox/pause');
});

test('a message that a sync finds ends the rest, and an advert does not', async () => {
  const { user, waitMs } = await restingAccount();
  const [stranger] = await user.strangers(1);
  await user.world.message({ member: stranger.memberId, kind: 'sponsored', text: 'Buy' });
  await user.sync();
  expect(await waitMs()).toBeGreaterThan(1700 * SECOND);

  await user.world.message({ member: (await user.friends(1))[0].memberId, text: 'Hello' });
  await user.sync();
  await eventually(async () => (await user.requests('notifications')).length >= 4, 15 * SECOND);
  await user.post('/inbox/pause');
});
