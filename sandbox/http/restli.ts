export type Value = string | Value[] | { [key: string]: Value };

export class BadRequest extends Error {}

const DEEPEST_NESTING = 100;

function decode(text: string): string {
  if (text === "''") return '';
  if (text === '' || /['\s+]|[^\x21-\x7e]/.test(text))
    throw new BadRequest('A value is empty or not escaped');
  try {
    return decodeURIComponent(text);
  } catch {
    throw new BadRequest('A value has a broken escape');
  }
}

/** A strict reader of Rest.li 2.0, written apart from the client's encoder so that each checks the other. */
export function parseRestli(text: string): Value {
  const tokens = text.split(/(List\(|[(),:])/).filter(Boolean);
  const expect = (token: string): void => {
    if (tokens.shift() !== token) throw new BadRequest(`Expected "${token}"`);
  };
  const items = <T>(item: () => T): T[] => {
    const found: T[] = [];
    while (tokens[0] !== ')') {
      if (found.length > 0) expect(',');
      found.push(item());
    }
    expect(')');
    return found;
  };
  const value = (depth: number): Value => {
    if (depth > DEEPEST_NESTING) throw new BadRequest('The value is nested too deeply');
    const token = tokens.shift() ?? '';
    if (token === 'List(') return items(() => value(depth + 1));
    if (token !== '(') return decode(token.replace(/^[),:]$/, ''));
    return Object.fromEntries(
      items(() => {
        const key = decode(tokens.shift() ?? '');
        expect(':');
        return [key, value(depth + 1)];
      }),
    );
  };
  const parsed = value(0);
  if (tokens.length > 0) throw new BadRequest('Text follows the value');
  return parsed;
}

export function parseQuery(search: string): Record<string, Value> {
  const pairs = search.split('&').filter(Boolean);
  return Object.fromEntries(
    pairs.map((pair) => [pair.split('=')[0], parseRestli(pair.slice(pair.indexOf('=') + 1))]),
  );
}

/** The value at a dotted path, such as `variables.query.keywords`. */
export function valueAt(root: unknown, path: string): unknown {
  return path
    .split('.')
    .reduce((value, key) => (value as Record<string, unknown> | null | undefined)?.[key], root);
}
