// What falls due with no job behind it: a webhook's next try, and a schedule's next dossier.
import { deepStrictEqual as same } from 'node:assert';
import { startReceiver } from '../../bench/support/receiver.js';
import { required } from '../../bench/support/values.js';
import type { Reply } from '../../clients/typed/index.js';
import { COMPANY } from './reads.js';
import type { Situation } from './situation.js';
import { eventually, TIMER_SECONDS } from './timing.js';
import type { User } from './user.js';

async function compileDossier(user: User): Promise<string> {
  const { jobId } = await user.api.call('POST /dossiers', {
    body: { company: COMPANY, maxSearchPages: 1, maxLeaders: 0, maxJobs: 1 },
  });
  return (await user.completed(jobId)).id;
}

export const DELIVERIES: Record<string, Situation> = {
  async 'a pending webhook delivery'(user) {
    const receiver = await startReceiver();
    receiver.refuse(TIMER_SECONDS);
    await user.api.call('POST /webhooks', {
      body: { url: receiver.url, secret: receiver.secret, events: ['job_completed'] },
    });
    await compileDossier(user);
    const delivery = async (): Promise<Reply<'GET /webhooks/deliveries'>['deliveries'][number]> =>
      required((await user.api.call('GET /webhooks/deliveries')).deliveries[0], 'delivery');
    await eventually('its first try has failed', async () => (await delivery()).attempts > 0);
    receiver.refuse();
    return {
      assertStands: async () => same((await delivery()).status, 'pending'),
      async finish() {
        await eventually('it is delivered', async () => (await delivery()).status === 'delivered');
        const { eventId, log } = await delivery();
        same([...receiver.events.keys()], [eventId]);
        same(
          log.map(({ statusCode }) => statusCode),
          [503, 200],
        );
      },
    };
  },

  async 'a dossier schedule'(user) {
    const firstId = await compileDossier(user);
    const { schedule } = await user.api.call('POST /dossiers/:id/schedule', {
      params: { id: firstId },
      body: { every: `${TIMER_SECONDS}s` },
    });
    const refreshId = async (): Promise<string | undefined> =>
      (await user.api.call('GET /dossiers')).dossiers.find(({ id }) => id !== firstId)?.id;
    return {
      assertStands: async () => same(await refreshId(), undefined, 'It has already fallen due.'),
      async finish() {
        const { id } = await user.completed(await eventually('it starts a refresh', refreshId));
        same(
          (await user.api.call('GET /dossiers/:id', { params: { id } })).dossier.changes?.previousId,
          firstId,
        );
        await user.temporal.schedule.getHandle(schedule.scheduleId).describe();
        await user.api.call('DELETE /dossier-schedules/:id', { params: schedule });
      },
    };
  },
};

/** Only Temporal knows of these. */
export const SCHEDULES_IN_TEMPORAL: Record<string, Situation> = {
  async 'a dossier schedule that fired while no worker ran, and was then paused'(user) {
    const { schedule } = await user.api.call('POST /dossiers/:id/schedule', {
      params: { id: await compileDossier(user) },
      body: { every: '30d' },
    });
    const count = async (): Promise<number> => (await user.api.call('GET /dossiers')).dossiers.length;
    return {
      assertStands: async () => same(await count(), 1),
      async whileDown(temporal) {
        const handle = temporal.schedule.getHandle(schedule.scheduleId);
        await handle.trigger('SKIP');
        await eventually(
          'it has fired',
          async () => (await handle.describe()).info.runningActions.length > 0,
        );
        await handle.pause();
      },
      async finish() {
        await eventually('its run has started a dossier', async () => (await count()) === 2);
        same((await user.temporal.schedule.getHandle(schedule.scheduleId).describe()).state.paused, true);
      },
    };
  },
};
