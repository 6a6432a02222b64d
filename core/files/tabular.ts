import { stringify } from 'csv-stringify/sync';
import { z } from 'zod';
import type { Page } from '../store/paging.js';
import { Download } from './download.js';
import { guardFormula } from './formulas.js';

export const formatQuery = z.strictObject({ format: z.enum(['csv', 'jsonl']).default('csv') });
export type Format = z.infer<typeof formatQuery>['format'];

const PAGE = 1000;

type Cell = string | string[] | number | boolean | Date | null | undefined;

/** Each column's name, and how to fill it from a record. */
export type Columns<Row> = [name: string, cellOf: (row: Row) => Cell][];

export function columnsNamed<Row>(...names: (keyof Row & string)[]): Columns<Row> {
  return names.map((name) => [name, (row) => row[name] as Cell]);
}

/** A field can have the name of another column, such as after an export was imported again. The later one gets a number. */
export function withDistinctNames<Row>(columns: Columns<Row>): Columns<Row> {
  const taken = new Set<string>();
  return columns.map(([given, cell]) => {
    let name = given;
    for (let number = 2; taken.has(name); number++) name = `${given} ${number}`;
    taken.add(name);
    return [name, cell];
  });
}

/** Page after page, each read only when the last has been sent. */
export async function* pagesOf<Row>(
  read: (page: { limit: number; after: string | undefined }) => Promise<Page<Row>>,
): AsyncGenerator<Row[]> {
  for (let after: string | undefined, isFirst = true; isFirst || after; isFirst = false) {
    const { rows, nextCursor } = await read({ limit: PAGE, after });
    yield rows;
    after = nextCursor ?? undefined;
  }
}

export const bySeq = ({
  limit,
  after,
}: {
  limit: number;
  after: string | undefined;
}): { limit: number; cursor?: number } => ({ limit, cursor: after ? Number(after) : undefined });

function csvOf(rows: Cell[][]): string {
  const text = (cell: Cell): string =>
    typeof cell === 'string' || Array.isArray(cell)
      ? guardFormula([cell].flat().join(', '))
      : cell instanceof Date
        ? cell.toISOString()
        : String(cell ?? '');
  return stringify(
    rows.map((row) => row.map(text)),
    { record_delimiter: 'windows', quoted_match: /[\n\r;\t|]/ },
  );
}

/** CSV has the columns, and JSON Lines the whole records. */
export function tabular<Row>(
  name: string,
  format: Format,
  columns: Columns<Row>,
  pages: AsyncIterable<Row[]> | Row[][],
): Download {
  async function* parts(): AsyncGenerator<string> {
    // Without the byte-order mark, Excel does not read the file as UTF-8.
    if (format === 'csv') yield `\ufeff${csvOf([columns.map(([heading]) => heading)])}`;
    for await (const rows of pages) {
      yield format === 'csv'
        ? csvOf(rows.map((row) => columns.map(([, cellOf]) => cellOf(row))))
        : rows.map((row) => `${JSON.stringify(row)}\n`).join('');
    }
  }
  return new Download(name, format, parts());
}
