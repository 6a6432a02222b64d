import { expect, test } from 'vitest';
import { seededRandom } from '../../../core/random.js';
import { compareVariants } from '../../../core/reports/variants.js';

const compare = (...tallies) =>
  compareVariants(
    tallies.map(([replied, sent], index) => ({
      stepId: '1',
      variant: 'ABC'[index],
      sent,
      replied,
      accepted: 0,
      acceptanceRate: null,
    })),
  )[0];

// The chances are sums of exact hypergeometric fractions.
test.each([
  [[1, 1], [0, 1], 'A', 1.0, false],
  [[0, 9], [0, 7], null, 1.0, false],
  [[1, 10], [11, 14], 'B', 0.002759, true],
  [[40, 100], [25, 100], 'A', 0.034144, true],
  [[20, 50], [13, 50], 'A', 0.201629, false],
  [[30, 100], [15, 50], null, 1.0, false],
  [[900, 3000], [1000, 3000], 'B', 0.005997, true],
])('%j against %j', (first, second, leader, pValue, significant) => {
  expect(compare(first, second)).toEqual({
    stepId: '1',
    measure: 'replied',
    leader,
    pValue: expect.closeTo(pValue, 5),
    significant,
  });
});

test('a leader must beat every rival, and one variant has none', () => {
  expect(compare([40, 100], [10, 100], [38, 100]).significant).toBe(false);
  expect(compare([40, 100], [25, 100], [25, 100]).significant).toBe(false);
  expect(compare([10, 100], [20, 100], [45, 100])).toMatchObject({ leader: 'C', significant: true });
  expect(compare([40, 100])).toBeUndefined();
});

test('variants that are alike are told apart less than 1 time in 20', () => {
  const random = seededRandom('alike');
  const draw = (sent) => [Array.from({ length: sent }).filter(() => random() < 0.3).length, sent];
  const alarms = Array.from({ length: 2000 }).filter(() => compare(draw(80), draw(120)).significant);
  expect(alarms.length).toBeGreaterThan(20);
  expect(alarms.length).toBeLessThan(100);
});
