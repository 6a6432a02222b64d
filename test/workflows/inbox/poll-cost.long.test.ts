import { expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem({ world: { people: 5000 } });

async function costOf(user, work) {
  const before = (await user.requests()).length;
  await work();
  return (await user.requests()).length - before;
}

test.each([20, 2000])(
  'a poll of %i threads costs 4 requests, and one new message at most 2 more',
  async (threads) => {
    const user = await system.account({ history: { threads } });
    const { jobId } = await user.post('/sync');
    const { conversations } = await eventually(async () => (await user.get(`/jobs/${jobId}`)).job.result);
    expect(conversations).toBe(threads);
    expect(await costOf(user, user.sync)).toBe(4);
    const [known] = (await user.world.threads())[1].others;
    const [stranger] = await user.strangers(1);
    for (const news of [
      { member: known },
      { member: known, fromOwner: true },
      { member: stranger.memberId, fromOwner: true },
    ]) {
      await user.world.message({ ...news, text: 'News' });
      expect(await costOf(user, user.sync)).toBeLessThanOrEqual(6);
    }
    expect((await user.get('/messages?q=news')).messages.map(({ direction }) => direction)).toEqual([
      'out',
      'out',
      'in',
    ]);
    expect(await user.events('message_received')).toHaveLength(1);
  },
);
