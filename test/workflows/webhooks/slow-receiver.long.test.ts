import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { SECOND } from '../../../core/time.js';
import { activitiesOfDeliveries, emitBurst } from '../../support/deliveries.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test.each([30, 300])(
  'a slow receiver costs at most two activities a delivery at %i events',
  async (count) => {
    const user = await system.account();
    const receiver = await user.listen(['job_completed'], () => delay(2 * SECOND, {}));
    await emitBurst(system, user, count);
    const counts = await activitiesOfDeliveries(system, user, receiver.id);
    const mean = counts.reduce((sum, one) => sum + one, 0) / count;
    console.log(`${count} events: ${mean.toFixed(2)} activities a delivery`);
    expect(new Set(receiver.requests.map(({ body }) => body.id)).size).toBe(count);
    expect(receiver.requests).toHaveLength(count);
    expect(Math.max(...counts)).toBeLessThanOrEqual(2);
  },
);
