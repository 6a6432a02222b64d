import { z } from 'zod';

const MOST_LISTED = 10_000;

export const importReportSchema = z.object({
  imported: z.number(),
  skipped: z
    .array(
      z.object({
        row: z.number().describe('Counted from 1, after the header.'),
        reason: z.string(),
        message: z.string(),
      }),
    )
    .describe('The first 10,000.'),
  skippedCount: z.number(),
  warnings: z.array(z.string()),
});

/** What came of each row of a file. */
export class ImportReport implements z.infer<typeof importReportSchema> {
  imported = 0;
  skipped: z.infer<typeof importReportSchema>['skipped'] = [];
  skippedCount = 0;

  constructor(readonly warnings: string[]) {}

  skip(row: number, reason: string, message: string): void {
    if (++this.skippedCount <= MOST_LISTED) this.skipped.push({ row, reason, message });
  }
}
