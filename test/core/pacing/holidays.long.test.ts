import { expect, test } from 'vitest';
import { holidaysIn, listRegions } from '../../../core/pacing/holidays.js';

test('every region has its public holidays', () => {
  const regions = listRegions().map(({ code }) => code);
  expect(regions.length).toBeGreaterThan(500);
  const broken = regions.filter((region) => {
    try {
      return holidaysIn(region, 2027).size === 0;
    } catch {
      return true;
    }
  });
  expect(broken).toEqual([]);
});
