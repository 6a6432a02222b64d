import { type Expression, type RawBuilder, type SqlBool, sql } from 'kysely';
import { patternOf, type SearchTerm, searchTermsIn } from '../search-terms.js';

type Condition = RawBuilder<SqlBool>;

export const allOf = (conditions: Condition[]): Condition =>
  sql`(${sql.join([sql`true`, ...conditions], sql` and `)})`;

export const anyOf = (conditions: Condition[]): Condition =>
  sql`(${sql.join([sql`false`, ...conditions], sql` or `)})`;

/** The name of a column of folded text, or an expression that gives such text. */
type Folded = string | Expression<unknown>;

const expressionOf = (text: Folded): Expression<unknown> => (typeof text === 'string' ? sql.ref(text) : text);

export function hasText(text: Folded, part: string): Condition {
  return sql`${expressionOf(text)} like ${`%${part.replace(/[\\%_]/g, '\\$&')}%`}`;
}

/** A trigram index serves `like`, and the regular expression then checks the edges of the word. */
export function hasTerm(text: Folded, { anywhere, wholeWords }: SearchTerm): Condition {
  const conditions = anywhere.map((part) => hasText(text, part));
  for (const word of wholeWords) {
    const pattern = patternOf({ anywhere: [], wholeWords: [word] });
    conditions.push(allOf([hasText(text, word), sql`${expressionOf(text)} ~ ${pattern}`]));
  }
  return anyOf(conditions);
}

/** True where every word of a search occurs in folded text, in any of its spellings. */
export function hasAllWords(text: Folded, search = ''): Condition {
  return allOf(searchTermsIn(search).map((term) => hasTerm(text, term)));
}

/** The same for text that is stored as it came, and is folded here as `foldText` does it. No index serves it. */
export function hasAllWordsUnfolded(text: Expression<unknown>, search = ''): Condition {
  const patterns = searchTermsIn(search).map(patternOf);
  if (patterns.length === 0) return sql`true`;
  const bare = sql`regexp_replace(normalize(${text}, nfkd), ${'[\u0300-\u036f]'}, '', 'g')`;
  const single = sql`translate(${bare}, 'øØłŁđĐıÆŒ’', ${"oOlLdDiæœ'"})`;
  return sql`normalize(replace(replace(replace(${single}, 'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe'), nfc) ~ all(${patterns})`;
}
