import { assertWithin } from '../limits.js';
import { linkIn } from '../link-formula.js';
import type { Archive } from './archive.js';
import { type Element, readPart, targetsOf } from './parts.js';

/** Formulas can refer to their own row, and to these first ones, where a sheet keeps its constants. */
const ROWS_REMEMBERED = 20;

export function placeOf(reference: string | undefined): { column: number; row: number } | undefined {
  const [, letters, row] = /^\$?([A-Z]{1,3})\$?(\d+)$/.exec(reference ?? '') ?? [];
  if (!letters) return undefined;
  return {
    column: [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0) - 1,
    row: Number(row),
  };
}

interface LinkedRange {
  column: number;
  firstRow: number;
  lastRow: number;
  target: string;
}

/**
 * Gives the links of each row by column, and must be asked about rows in their order. A sheet lists its links
 * after its rows, so they take a pass of their own.
 */
export async function linksOf(
  archive: Archive,
  part: string,
): Promise<(row: number) => Record<number, string>> {
  const targets = await targetsOf(archive, part);
  const ahead: LinkedRange[] = [];
  if (targets.size > 0)
    await readPart(archive, part, ({ name, attributes }) => {
      const target = name === 'hyperlink' ? targets.get(attributes['r:id']) : undefined;
      const [from, to = from] = target ? (attributes.ref ?? '').split(':').map(placeOf) : [];
      if (!target || !from || !to) return;
      assertWithin(
        'supportingItems',
        ahead.push({ column: from.column, firstRow: from.row, lastRow: to.row, target }),
      );
    });
  ahead.sort((first, second) => second.firstRow - first.firstRow);
  let current: LinkedRange[] = [];
  return (row) => {
    while ((ahead.at(-1)?.firstRow ?? Number.POSITIVE_INFINITY) <= row)
      current.push(ahead.pop() as LinkedRange);
    current = current.filter(({ lastRow }) => lastRow >= row);
    assertWithin('columns', current.length);
    return Object.fromEntries(current.map(({ column, target }) => [column, target]));
  };
}

/** Works out the links that a sheet's `HYPERLINK` formulas make, row by row. */
export class FormulaLinks {
  readonly #firstRows = new Map<number, readonly string[]>();
  /** A formula that was filled down is stored once, as it reads in its first row. */
  readonly #filledDown = new Map<string, { text: string; row: number }>();
  #keptCharacters = 0;

  remember(row: number, cells: readonly string[]): void {
    if (this.#firstRows.size < ROWS_REMEMBERED) this.#firstRows.set(row, cells);
  }

  linkOf(
    { text, attributes: { si } }: Element,
    row: number,
    cells: readonly string[],
  ): ReturnType<typeof linkIn> {
    if (text && !/HYPERLINK\(/i.test(text)) return undefined;
    const formula = text ? { text, row } : this.#filledDown.get(si ?? '');
    if (!formula) return undefined;
    if (text && si !== undefined) this.#keep(si, formula);
    return linkIn(formula.text, (reference) => {
      const place = placeOf(reference);
      const at = (place?.row ?? 0) + (/\$\d/.test(reference) ? 0 : row - formula.row);
      return (at === row ? cells : this.#firstRows.get(at))?.[place?.column ?? -1];
    });
  }

  #keep(id: string, formula: { text: string; row: number }): void {
    this.#keptCharacters += id.length + formula.text.length;
    assertWithin('supportingMb', this.#keptCharacters / 1024 / 1024);
    assertWithin('supportingItems', this.#filledDown.set(id, formula).size);
  }
}
