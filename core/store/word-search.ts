import { type Expression, type SqlBool, sql } from 'kysely';
import { foldText } from '../text.js';

/** True where every word occurs in a column of folded text. Trigrams serve any script, with spaces or without. */
export function hasAllWords(column: string, words = ''): Expression<SqlBool> {
  const patterns = foldText(words)
    .split(/\s+/)
    .filter(Boolean)
    .map((word) => `%${word.replace(/[\\%_]/g, '\\$&')}%`);
  return sql<SqlBool>`(${sql.join([sql`true`, ...patterns.map((pattern) => sql`${sql.ref(column)} like ${pattern}`)], sql` and `)})`;
}
