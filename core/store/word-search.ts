import { type Expression, type RawBuilder, type SqlBool, sql } from 'kysely';
import { foldText } from '../text.js';

export const wordsIn = (words: string): string[] => foldText(words).split(/\s+/).filter(Boolean);

export function hasText(column: string, part: string): RawBuilder<SqlBool> {
  return sql`${sql.ref(column)} like ${`%${part.replace(/[\\%_]/g, '\\$&')}%`}`;
}

/** True where every word occurs in a column of folded text. Trigrams serve any script, with spaces or without. */
export function hasAllWords(column: string, words = ''): Expression<SqlBool> {
  return sql<SqlBool>`(${sql.join([sql`true`, ...wordsIn(words).map((word) => hasText(column, word))], sql` and `)})`;
}

/** Both cases are spelt out, since a database's locale may know the capitals of ASCII alone. */
function inAnyCase(word: string): string {
  return [...word]
    .map((letter) => {
      const capital = letter.toUpperCase();
      if (capital !== letter && capital.length === letter.length) return `[${letter}${capital}]`;
      return letter.replace(/[!-/:-@[-`{-~]/, '\\$&');
    })
    .join('');
}

/** The same for text that is stored as it came, and is folded here as `foldText` does it. No index serves it. */
export function hasAllWordsUnfolded(text: Expression<unknown>, words = ''): Expression<SqlBool> {
  const patterns = wordsIn(words).map(inAnyCase);
  if (patterns.length === 0) return sql`true`;
  const bare = sql`regexp_replace(normalize(${text}, nfkd), ${'[\u0300-\u036f]'}, '', 'g')`;
  const single = sql`translate(${bare}, 'øØłŁđĐıÆŒ’', ${"oOlLdDiæœ'"})`;
  return sql`normalize(replace(replace(replace(${single}, 'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe'), nfc) ~ all(${patterns})`;
}
