import { z } from 'zod';
import type { OpenedFile } from '../../files/spool.js';
import { columnReportSchema, reportColumns } from './fields.js';
import type { ChosenColumns } from './roles.js';
import { noProfileColumn, type Sheet, surveySheets } from './sheets.js';

export const filePreviewSchema = z.object({
  columns: z
    .array(columnReportSchema.element.extend({ examples: z.array(z.string()).describe('Its first values.') }))
    .describe('Empty for URLs that have no header row.'),
  lacksProfileColumn: z
    .boolean()
    .describe('If true, an import is rejected unless `profileColumn` names the column.'),
});
type FilePreview = z.infer<typeof filePreviewSchema>;

function previewColumns(sheet: Sheet): FilePreview['columns'] {
  const rows = sheet.start.slice(sheet.layout.skip);
  return reportColumns(sheet).map((column) => ({
    ...column,
    examples: rows
      .flatMap(({ cells }) => cells[column.number - 1]?.slice(0, 100).toWellFormed() || [])
      .slice(0, 3),
  }));
}

/** What an import would make of each column. If no sheet has profiles, all their columns are there to choose from. */
export async function previewFile(file: OpenedFile, chosen: ChosenColumns): Promise<FilePreview> {
  const sheets = await surveySheets(file, chosen);
  if (sheets.length === 0) throw noProfileColumn();
  const usable = sheets.filter(({ layout }) => layout.hasProfiles);
  const shown = (usable.length > 0 ? usable : sheets).filter(({ table }) => !table.isHidden);
  return { columns: shown.flatMap(previewColumns), lacksProfileColumn: usable.length === 0 };
}
