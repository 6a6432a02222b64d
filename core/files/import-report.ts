import { z } from 'zod';
import type { OpenedFile } from './spool.js';
import { sheetName } from './table.js';

const MOST_LISTED = 10_000;

export const importReportSchema = z.object({
  imported: z.number(),
  skipped: z
    .array(
      z.object({
        sheet: z
          .string()
          .optional()
          .describe('The name of its sheet or JSON array, if the file has several.'),
        row: z
          .number()
          .describe('Its position among the data rows, from 1. The header and empty lines do not count.'),
        sheetRow: z
          .number()
          .optional()
          .describe('The row number that a spreadsheet shows. It is absent for a JSON file.'),
        name: z.string().optional().describe('The name of the person in the row.'),
        reason: z.string().describe('A code for programs, such as `duplicate` or `no_profile`.'),
        message: z.string().describe('The same reason, for people.'),
      }),
    )
    .describe('Up to 10,000 of the rows that were not imported.'),
  skippedCount: z.number().describe('How many rows were not imported.'),
  warnings: z
    .array(z.string())
    .describe('The sheets, columns and other parts of the file that were left out.'),
});

/** Where in a file a row is. */
export interface RowPlace {
  sheet?: string;
  /** Counted from 1, after the header. */
  row: number;
  /** Its number in a spreadsheet. */
  sheetRow?: number;
  /** The name of the person in the row. */
  name?: string;
}

/** Counts the imported rows of a file, and lists the skipped ones. */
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
