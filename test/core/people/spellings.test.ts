import fc from 'fast-check';
import { expect, test } from 'vitest';
import { idPatternOf, memberNumberOf } from '../../../core/people/member-number.js';
import { nameSpellingsOf } from '../../../core/people/search/name-spellings.js';
import { readPersonSearch, wordsTestOf } from '../../../core/people/search/person-search.js';
import { asciiSpellingsOf, partsOfName } from '../../../core/spellings.js';

const SEED = { seed: 31, numRuns: 300 };
const finds = (q, firstName, lastName) => wordsTestOf({ words: q })([{ firstName, lastName }], []);
const word = fc.string({
  unit: fc.constantFrom(...'aeouyäøþßłıİéийяехьΟύγιςΣ김준カ'),
  minLength: 1,
  maxLength: 12,
});

test('a name is found as it is written, in either order, and by each of its ASCII spellings', () => {
  fc.assert(
    fc.property(word, word, (first, last) => {
      const spellings = partsOfName(last).flatMap(asciiSpellingsOf);
      for (const q of [`${first} ${last}`, `${last}, ${first}`.normalize('NFD'), ...spellings.slice(0, 3)])
        expect(finds(q, first, last), q).toBe(true);
      for (const spelling of spellings) expect(spelling).toMatch(/^[a-z]+$/);
    }),
    SEED,
  );
});

test.each([
  ['Joe', 'John'],
  ['Sue', 'Susan'],
  ['Michael', 'Michał'],
  ['Jan', 'Ian'],
  ['Ян', 'Brian'],
  ['Müller', 'Miller'],
  ['C++', 'C'],
])('%s does not find %s', (q, name) => {
  expect(finds(q, name, null)).toBe(false);
});

test('a plain name stores no other spellings, and any text can be searched for or stored', () => {
  expect(nameSpellingsOf({ firstName: 'Samuel', lastName: 'Lind' })).toBe('');
  fc.assert(
    fc.property(fc.string({ unit: 'binary', maxLength: 40 }), (text) => {
      expect(nameSpellingsOf({ firstName: text, lastName: text }).isWellFormed()).toBe(true);
      expect(() => wordsTestOf(readPersonSearch(text))([{ firstName: text }], [])).not.toThrow();
    }),
    SEED,
  );
});

test('the pattern for a member number fits exactly the ids that have it', () => {
  const idOf = (bytes) => `ACoA${Buffer.from(bytes).toString('base64url')}`;
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 26, maxLength: 26 }), (bytes) => {
      const id = idOf(bytes);
      expect(id).toMatch(new RegExp(idPatternOf('ACoA', memberNumberOf(id))));
      expect(id).not.toMatch(new RegExp(idPatternOf('ACoA', memberNumberOf(id) + 1)));
    }),
    SEED,
  );
});
