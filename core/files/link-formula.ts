const TOKEN = /"(?:[^"]|"")*"|[A-Za-z_.]+\(|\$?[A-Za-z]{1,3}\$?\d+|\S/g;

const FUNCTIONS: Record<string, (values: string[]) => string> = {
  CONCAT: (values) => values.join(''),
  CONCATENATE: (values) => values.join(''),
  TRIM: ([text = '']) => text.trim(),
  LOWER: ([text = '']) => text.toLowerCase(),
  ENCODEURL: ([text = '']) => encodeURIComponent(text.toWellFormed()),
};
const LONGEST_FORMULA = 2000;

/** A formula that joins a cell many times over could build a text of any length. */
const ifShort = (text: string | undefined): string | undefined =>
  text !== undefined && text.length <= LONGEST_FORMULA ? text : undefined;

/**
 * Returns the URL and label of a `HYPERLINK` formula that joins texts and cells. A spreadsheet stores only
 * the label. Returns undefined if the URL needs any other function, or a cell of it is empty.
 */
export function linkIn(
  formula: string,
  cellAt: (reference: string) => string | undefined = () => undefined,
): { link: string; label?: string } | undefined {
  const [, before = '', call = ''] = /^(.*?)HYPERLINK\((.*)$/is.exec(formula.slice(0, LONGEST_FORMULA)) ?? [];
  // Of two links under a condition, either could be the one that shows.
  if (before.includes('"http') || /HYPERLINK\(/i.test(call)) return undefined;
  const tokens = call.match(TOKEN) ?? [];

  function term(): string | undefined {
    const token = tokens.shift() ?? '';
    if (/^".*"$/s.test(token)) return token.slice(1, -1).replaceAll('""', '"');
    if (!token.endsWith('('))
      return /\d$/.test(token) ? ifShort(cellAt(token.toUpperCase()) || undefined) : undefined;
    const [name, values] = [token.slice(0, -1).toUpperCase().replace('_XLFN.', ''), list()];
    return values.includes(undefined) ? undefined : ifShort(FUNCTIONS[name]?.(values as string[]));
  }

  /** Arguments, up to the closing bracket. */
  function list(): (string | undefined)[] {
    const values = [term()];
    for (let token = tokens.shift(); token !== ')'; token = tokens.shift()) {
      if (token === ',' || token === ';') values.push(term());
      else {
        const [left, right] = [values.pop(), token === '&' ? term() : undefined];
        values.push(left === undefined || right === undefined ? undefined : ifShort(left + right));
        if (token === undefined) break;
      }
    }
    return values;
  }

  const [link, label] = list();
  return link ? { link, label } : undefined;
}
