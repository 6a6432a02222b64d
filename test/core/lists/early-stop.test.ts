import { expect, test } from 'vitest';
import { afterPage, mayStopEarly } from '../../../core/lists/early-stop.js';
import { DAY } from '../../../core/time.js';

test.each([
  [true, 'two pages have nobody new', [3, 0, 0], 103, 1],
  [true, 'LinkedIn gives no count', [0, 0], null, 1],
  [false, 'only the last page has nobody new', [0, 1, 0], 100, 1],
  [false, "LinkedIn's count has grown by more than it found", [3, 0, 0], 104, 1],
  [false, 'the last full read is four weeks old', [0, 0], 100, 28],
])('a source may stop early: %s, when %s', (expected, _name, pages, total, daysLater) => {
  const streak = pages.reduce((before, newcomers) => afterPage(before, newcomers), undefined);
  const mark = { total: 100, readAt: new Date(0) };
  expect(mayStopEarly(streak, total, mark, new Date(daysLater * DAY))).toBe(expected);
});
