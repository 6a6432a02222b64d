import { JSONParser, TokenizerError, TokenParserError, TokenType } from '@streamparser/json';
import type { AndanteError } from '../errors.js';
import { assertWithin } from './limits.js';

/** The keys and array indexes that lead to a value. */
export type JsonPath = (string | number)[];

/** An object or an array is reported as it ends, and without its contents. */
export type JsonValue = string | number | boolean | null | { isArray: boolean };

interface JsonReading {
  onValue(value: JsonValue, path: JsonPath): void;
  /** Told how many characters have passed since a token last ended, so that it can reject a huge one. */
  onPending?(characters: number): void;
  /** The parser's own error would quote the file, which may hold secrets. */
  invalid: AndanteError;
}

/** Reports each value of one or more JSON documents, and keeps none of them in memory. */
export async function readJsonValues(
  text: AsyncIterable<string>,
  { onValue, onPending, invalid }: JsonReading,
): Promise<void> {
  const parser = new JSONParser({ separator: '', stringBufferSize: 64 * 1024 });
  let depth = 0;
  let pending = 0;
  let count = 0;
  parser.onToken = ({ token }): void => {
    pending = 0;
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) assertWithin('nesting', ++depth);
    if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) depth--;
  };
  parser.onValue = ({ value = null, key, parent, stack }): void => {
    assertWithin('cells', ++count);
    if (Array.isArray(parent)) parent.pop();
    else if (parent) delete parent[key as string];
    const path = [...stack.map((outer) => outer.key), key].slice(1) as JsonPath;
    onValue(typeof value === 'object' && value !== null ? { isArray: Array.isArray(value) } : value, path);
  };
  try {
    for await (const chunk of text) {
      pending += chunk.length;
      parser.write(chunk);
      onPending?.(pending);
    }
  } catch (error) {
    throw error instanceof TokenizerError || error instanceof TokenParserError ? invalid : error;
  }
  if (depth > 0) throw invalid;
  try {
    parser.end();
  } catch {
    throw invalid;
  }
}
