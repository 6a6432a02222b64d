import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupedRows } from '../../../core/files/grouped-rows.js';
import { holdsFor } from '../../support/mutations.js';

async function groupsOf(keys, { rowCharacters, largestGroup }) {
  const rows = keys.map((key, at) => ({ key, at, characters: rowCharacters }));
  const grouping = { characters: rows.length * rowCharacters, largestGroup, keyOf: ({ key }) => key };
  const groups = [];
  for await (const group of groupedRows(rows, grouping)) groups.push(group);
  return groups;
}

test('each row comes once, with rows of its own key and in their order, however large the file', () =>
  holdsFor(
    fc.tuple(fc.array(fc.constantFrom(...'abcd'), { size: 'medium' }), fc.constantFrom(1, 1e6, 9e6)),
    async ([keys, rowCharacters]) => {
      const groups = await groupsOf(keys, { rowCharacters, largestGroup: 5 });
      for (const group of groups) {
        expect(new Set(group.map(({ key }) => key)).size).toBe(1);
        expect(group.length).toBeLessThanOrEqual(5);
      }
      const rows = groups.flat();
      for (const wanted of 'abcd')
        expect(rows.filter(({ key }) => key === wanted).map(({ at }) => at)).toEqual(
          keys.flatMap((key, at) => (key === wanted ? at : [])),
        );
    },
    40,
  ));

test('a file that takes several passes still gives one group for each key', async () => {
  const keys = Array.from({ length: 5000 }, (_, at) => `2-t${at % 500}`);
  expect(await groupsOf(keys, { rowCharacters: 10_000, largestGroup: 500 })).toHaveLength(500);
});
