import { setTimeout as delay } from 'node:timers/promises';
import { TENANTS } from '../world/cast.js';
import { move, oneOf, yes } from './move.js';

export const TIME_MOVES = {
  wait: move({
    weight: 4,
    args: { seconds: oneOf(2, 4, 7) },
    play: (_life, { seconds }) => delay(seconds * 1000),
  }),
  /** Until Andante next writes, so that the next move comes right behind that. */
  awaitWrite: move({
    weight: 3,
    async play(life) {
      const before = await life.countWrites();
      await life.await(4000, async () => (await life.countWrites()) > before || undefined);
    },
  }),
  // These two have no weight: a story has one of each or none, and then plays in a lane that can be restored.
  backUp: move({
    weight: 0,
    async play(life) {
      if (!life.meetings) return;
      await life.allAnswered();
      const at = await life.meetings.backUp.attend(life);
      life.tell('    backed up', at);
      life.note('backedUp', {}, { asked: at, answered: at });
    },
  }),
  restore: move({
    weight: 0,
    options: { keepTemporal: yes },
    async play(life) {
      if (!life.meetings) return;
      await life.allAnswered();
      const at = await life.meetings.restore.attend(life);
      life.tell('    restored', at);
      life.note('restored', {}, { asked: at, answered: at });
      life.seenApprovals = [];
    },
  }),
  holdWrites: move({
    routes: ['POST /writes/hold'],
    weight: 1,
    async play(life) {
      const reply = await life.call('POST /writes/hold');
      if (reply.ok) life.note('held', { tenant: TENANTS[0] }, reply);
    },
  }),
  releaseWrites: move({
    routes: ['POST /writes/release'],
    weight: 3,
    async play(life) {
      for (const tenant of TENANTS.filter((one) => life.past.holdOn(one))) {
        const reply = await life.call('POST /writes/release', { tenant });
        if (reply.ok) life.note('released', { tenant }, reply);
      }
    },
  }),
};
