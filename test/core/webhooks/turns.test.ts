import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nextTurn } from '../../../core/webhooks/turns.js';

test('however deliveries arrive and however late timers fire, all are posted, a gap apart, after few asks', () => {
  const arrivals = fc.array(fc.record({ at: fc.nat(20_000), lateMs: fc.nat(1500) }), {
    minLength: 1,
    maxLength: 200,
    size: 'max',
  });
  fc.assert(
    fc.property(arrivals, fc.constantFrom(1100, 6200), (deliveries, gapMs) => {
      const [waiting, posts] = [structuredClone(deliveries), []];
      let turns = { freeAt: 0, bookedUntil: 0 };
      for (let asks = 0; waiting.length > 0; asks++) {
        if (asks > 4 * deliveries.length) return false;
        const { at, lateMs } = waiting.sort((first, second) => second.at - first.at).pop();
        const [{ waitMs, isTaken }, after] = nextTurn(turns, gapMs, at);
        turns = after;
        if (isTaken) posts.push(at + waitMs);
        else waiting.push({ at: at + waitMs + lateMs, lateMs });
      }
      expect(posts.filter((at, index) => at - posts[index - 1] < gapMs)).toEqual([]);
      expect(posts.at(-1)).toBeLessThan(30_000 + 2 * deliveries.length * gapMs);
    }),
    { seed: 12 },
  );
});
