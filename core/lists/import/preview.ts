import { z } from 'zod';
import { AndanteError } from '../../errors.js';
import type { OpenedFile } from '../../files/table.js';
import { columnReportSchema } from './fields.js';
import type { ChosenColumns } from './roles.js';
import { readLeads } from './rows.js';

export const filePreviewSchema = z.object({
  columns: z
    .array(columnReportSchema.element.extend({ examples: z.array(z.string()).describe('Its first values.') }))
    .describe('None for addresses that have no header.'),
  lacksProfileColumn: z.boolean().describe('If so, an import is refused until `profileColumn` names one.'),
});

/** What an import would make of each column. It reads only the file's first rows. */
export async function previewFile(
  file: OpenedFile,
  chosen: ChosenColumns,
): Promise<z.infer<typeof filePreviewSchema>> {
  try {
    const { columns, sample } = await readLeads(file, chosen);
    const examplesOf = (number: number): string[] =>
      sample.flatMap(({ cells }) => cells[number - 1]?.slice(0, 100).toWellFormed() || []).slice(0, 3);
    return {
      columns: columns.map((column) => ({ ...column, examples: examplesOf(column.number) })),
      lacksProfileColumn: false,
    };
  } catch (error) {
    const isUndecided = error instanceof AndanteError && error.code === 'no_profile_column';
    if (!isUndecided || chosen.profileColumn === '1') throw error;
    // Any column will do to have the others read, so that the user has them to choose from.
    const { columns } = await previewFile(file, { ...chosen, profileColumn: '1' }).catch(() =>
      Promise.reject(error),
    );
    return {
      columns: columns.map((column) => ({
        ...column,
        roles: column.roles.filter((role) => role !== 'profile'),
      })),
      lacksProfileColumn: true,
    };
  }
}
