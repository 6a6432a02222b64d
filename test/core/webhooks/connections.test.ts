import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chooseDeliveries } from '../../../core/webhooks/connections.js';

const load = fc.record({ isFailing: fc.boolean(), open: fc.nat(9), count: fc.nat(8) });

test('connections go to the oldest deliveries, within the limits, and none that is free stays unused', () => {
  fc.assert(
    fc.property(fc.array(load, { maxLength: 20, size: 'max' }), (loads) => {
      const webhooks = loads.map(({ count, ...rest }, index) => ({
        ...rest,
        waiting: Array.from({ length: count }, (_, place) => `${index}/${place}`),
      }));
      const chosen = chooseDeliveries(webhooks);
      const openInAll = webhooks.reduce((sum, { open }) => sum + open, chosen.length);
      let firsts = 0;
      let hasOthers = false;
      for (const { isFailing, open, waiting } of webhooks) {
        const own = waiting.filter((id) => chosen.includes(id));
        const room = Math.min(waiting.length, Math.max(0, (isFailing ? 2 : 8) - open));
        const first = open === 0 && waiting.length > 0 ? 1 : 0;
        expect(own).toEqual(waiting.slice(0, own.length));
        expect(own.length).toBeGreaterThanOrEqual(openInAll < 40 ? room : first);
        expect(own.length).toBeLessThanOrEqual(room);
        firsts += first;
        hasOthers ||= own.length > first;
      }
      if (hasOthers) expect(openInAll).toBeLessThanOrEqual(40);
      else expect(chosen).toHaveLength(firsts);
    }),
    { seed: 28, numRuns: 300 },
  );
});
