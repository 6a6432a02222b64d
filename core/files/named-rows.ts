import { AndanteError } from '../errors.js';
import { nameKey } from '../text.js';
import type { RowPlace } from './import-report.js';
import { lengthOf } from './row.js';
import type { OpenedFile, Table } from './spool.js';
import { firstRows, sheetName, skippedSheetWarning } from './table.js';

export interface NamedRow extends RowPlace {
  characters: number;
  get(column: string): string;
}

interface HeadedTable {
  table: Table;
  headerAt: number;
  header: string[];
}

/** Finds each table that has all the given columns, and adds a warning to the file for each other one. */
export async function namedRows(
  file: OpenedFile,
  required: readonly string[],
  what: string,
): Promise<AsyncIterable<NamedRow>> {
  const found: HeadedTable[] = [];
  for (const table of file.tables.filter(({ rowCount }) => rowCount > 0)) {
    const headers = (await firstRows(table)).map(({ cells }) => cells.map(nameKey));
    const headerAt = headers.findIndex((names) => required.every((name) => names.includes(nameKey(name))));
    const header = headers[headerAt];
    if (header) found.push({ table, headerAt, header });
    else file.warnings.push(skippedSheetWarning(file, table, `it lacks the columns of ${what}`));
  }
  if (found.length === 0)
    throw new AndanteError(
      'invalid_file',
      `The file has no header row with the columns ${required.join(', ')}.`,
      `Upload ${what} from LinkedIn's data archive.`,
    );
  return {
    async *[Symbol.asyncIterator](): AsyncGenerator<NamedRow> {
      for (const { table, headerAt, header } of found) {
        const sheet = sheetName(file, table);
        let row = -headerAt - 1;
        for await (const given of table.rows()) {
          const { cells, times, number: sheetRow } = given;
          const at = (column: number): string => times?.[column] ?? cells[column] ?? '';
          const get = (name: string): string => at(header.indexOf(nameKey(name)));
          if (++row > 0) yield { sheet, row, sheetRow, characters: lengthOf(given), get };
        }
      }
    },
  };
}
