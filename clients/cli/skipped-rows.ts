import type { Reply } from '../typed/index.js';
import { table } from './output.js';

/** The rows that an import skipped, each with its place in the file and the reason. */
export function skippedRowsTable(skipped: Reply<'POST /imports/invitations'>['skipped']): string {
  return table([
    ['ROW', 'NAME', 'REASON'],
    ...skipped.map(({ sheet, row, sheetRow = row, name = '', message }) => [
      sheet ? `${sheet}, ${sheetRow}` : sheetRow,
      name,
      message,
    ]),
  ]);
}
