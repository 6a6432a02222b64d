import { AndanteError } from '../errors.js';

const LARGEST_JSON_MB = 50;
const MOST_COLUMNS = 500;

function itemsIn(text: string): unknown[] {
  try {
    const whole = JSON.parse(text);
    return Array.isArray(whole) ? whole : (Object.values(whole).find(Array.isArray) ?? [whole]);
  } catch {
    try {
      return text.split('\n').flatMap((line) => (line.trim() ? [JSON.parse(line)] : []));
    } catch {
      throw new AndanteError(
        'invalid_file',
        'The file begins like JSON but is neither JSON nor JSON Lines.',
        'Check that it is not cut short.',
      );
    }
  }
}

function cellsOf(item: unknown): Map<string, string> {
  if (typeof item !== 'object' || item === null) return new Map([['profileUrl', String(item ?? '')]]);
  const { fields, ...rest } = item as { fields?: object };
  const plain = Object.entries({ ...(typeof fields === 'object' && fields), ...rest }).filter(
    ([, value]) => typeof value !== 'object',
  );
  return new Map(plain.map(([name, value]) => [name, String(value)]));
}

/** A list of addresses or of flat objects, as a table with a header. */
export async function jsonRows(text: AsyncIterable<string>, bytes: number): Promise<string[][]> {
  if (bytes > LARGEST_JSON_MB * 1024 * 1024)
    throw new AndanteError(
      'too_large',
      `A JSON file may have at most ${LARGEST_JSON_MB} MB.`,
      'Send it as CSV, or in parts.',
    );
  let whole = '';
  for await (const part of text) whole += part;
  const records = itemsIn(whole).map(cellsOf);
  const header = [...new Set(records.flatMap((record) => [...record.keys()]))].slice(0, MOST_COLUMNS);
  return [header, ...records.map((record) => header.map((name) => record.get(name) ?? ''))];
}
