import { z } from 'zod';
import type { OpenedFile } from './spool.js';
import { sheetName } from './table.js';

const MOST_LISTED = 10_000;

export const importReportSchema = z.object({
  imported: z.number(),
  skipped: z
    .array(
      z.object({
        sheet: z.string().optional().describe('Its sheet or JSON list, in a file that has several.'),
        row: z.number().describe('Counted from 1, after the header.'),
        sheetRow: z.number().optional().describe('Its number in a spreadsheet. A JSON file has none.'),
        name: z.string().optional().describe('Whom it names.'),
        reason: z.string(),
        message: z.string(),
      }),
    )
    .describe('The first 10,000.'),
  skippedCount: z.number(),
  warnings: z.array(z.string()),
});

/** Where in a file a row is. */
export interface RowPlace {
  sheet?: string;
  /** Counted from 1, after the header. */
  row: number;
  /** Its number in a spreadsheet. */
  sheetRow?: number;
  /** Whom it names. */
  name?: string;
}

/** What came of each row of a file. */
export class ImportReport implements z.infer<typeof importReportSchema> {
  imported = 0;
  skipped: z.infer<typeof importReportSchema>['skipped'] = [];
  skippedCount = 0;

  constructor(readonly warnings: string[]) {}

  skip({ sheet, row, sheetRow, name }: RowPlace, reason: string, message: string): void {
    if (++this.skippedCount <= MOST_LISTED)
      this.skipped.push({ sheet, row, sheetRow, name, reason, message });
  }

  /** Puts the skipped rows in the order of the file. */
  sortSkipped(file: OpenedFile): void {
    const sheets = file.tables.map((table) => sheetName(file, table));
    this.skipped.sort(
      (first, second) => sheets.indexOf(first.sheet) - sheets.indexOf(second.sheet) || first.row - second.row,
    );
  }
}
