import { z } from 'zod';
import { assertWithin } from '../../files/limits.js';
import type { OpenedFile } from '../../files/spool.js';
import { FIELD_ROLES, type FieldRoles } from '../field-roles.js';
import { isPersonAddress, type LeadLayout } from './columns.js';
import { COLUMN_ROLES, isPlainName } from './roles.js';
import type { Sheet } from './sheets.js';

export const MOST_FIELDS = 200;
const MOST_NAMED = 10;

/** A list's export has these beside its own fields. They are the person's and not the row's, so an import passes over them. */
export const EXPORTED_REMARKS = ['personTags', 'personNote', 'personOutcome'] as const;

const fieldName = (name: string): string => name.slice(0, 100).toWellFormed();

export const describeColumn = (header: readonly string[], index: number): string =>
  `column ${index + 1}${header[index] ? ` ("${fieldName(header[index])}")` : ''}`;

/** The columns that become template fields, by name. */
export function fieldColumns({ header, profile, roles }: LeadLayout): Map<string, number> {
  const isPlain = (index: number): boolean =>
    COLUMN_ROLES.some((role) => isPlainName(role, header[index] ?? ''));
  const taken = [
    ...profile.flatMap(({ index, isLinkOnly }) => (isLinkOnly ? [] : index)),
    ...COLUMN_ROLES.flatMap(
      (role) => roles[role]?.slice(0, role === 'fullName' ? undefined : 1).filter(isPlain) ?? [],
    ),
  ];
  const named = header
    .map((name, index) => [fieldName(name), index] as const)
    .filter(
      ([name, index]) => name && !taken.includes(index) && !EXPORTED_REMARKS.some((one) => one === name),
    );
  return new Map(
    named
      .slice(0, MOST_FIELDS)
      .filter(([name], place) => named.findIndex(([other]) => other === name) === place),
  );
}

export const columnReportSchema = z
  .array(
    z.object({
      sheet: z.string().optional().describe('The name of its sheet or JSON array, if the file has several.'),
      number: z.number().describe("The column's position, from 1."),
      name: z.string(),
      roles: z
        .array(z.enum(['profile', 'memberId', ...COLUMN_ROLES]))
        .describe('What the column was recognised as. `companyColumn` and similar parameters override this.'),
      field: z.boolean().describe('Whether templates can use it by its name.'),
    }),
  )
  .describe('How each column was imported.');
export type ColumnReport = z.infer<typeof columnReportSchema>;

export function reportColumns({ name: sheet, layout }: Sheet): ColumnReport {
  const { header, profile, roles } = layout;
  const fields = [...fieldColumns(layout).values()];
  const all = { profile: profile.map(({ index }) => index), ...roles };
  const length = Math.max(
    header.length,
    ...Object.values(all).flatMap((indexes = []) => indexes.map((index) => index + 1)),
  );
  return Array.from({ length }, (_, index) => ({
    sheet,
    number: index + 1,
    name: fieldName(header[index] ?? ''),
    roles: (Object.keys(all) as (keyof typeof all)[]).filter((role) => all[role]?.includes(index)),
    field: fields.includes(index),
  }));
}

/** The fields whose columns were also taken for one of a lead's own values. */
export function fieldRolesIn(columns: ColumnReport): FieldRoles {
  return Object.fromEntries(
    columns.flatMap(({ name, field, roles }) => {
      const role = FIELD_ROLES.find((one) => roles.includes(one));
      return field && role ? [[name, role]] : [];
    }),
  );
}

/** How many values a column has below the header. */
function countValues({ table, layout, start }: Sheet, index: number): number {
  const above = start.slice(0, layout.skip).filter(({ cells }) => cells[index]).length;
  return (table.filled[index] ?? 0) - above;
}

/** Every lead stores the names of its fields, so long names over many rows make a small file large. */
export function assertFieldsFit(file: OpenedFile, sheets: readonly Sheet[]): void {
  const names = sheets.flatMap((sheet) =>
    [...fieldColumns(sheet.layout)].map(([name, index]) => name.length * countValues(sheet, index)),
  );
  assertWithin(
    'characters',
    names.reduce((sum, length) => sum + length, file.characters),
  );
}

/** Names the columns whose values no lead will have. */
export function unreadColumnWarnings(sheet: Sheet): string[] {
  const { header, profile } = sheet.layout;
  const where = sheet.name ? `the sheet "${sheet.name}"` : 'the file';
  if (profile.length === 0) {
    const hasMore = sheet.start.some(
      ({ cells }) => cells.some(isPersonAddress) && cells.some((cell) => cell && !isPersonAddress(cell)),
    );
    return hasMore
      ? [`Only the profile URLs of ${where} were read. Add a header row to import its other columns.`]
      : [];
  }
  const columns = reportColumns(sheet);
  const unread = [...sheet.table.filled.keys()].filter((index) => {
    const isRead = columns[index]?.field || columns[index]?.roles.length;
    return (
      !isRead && countValues(sheet, index) > 0 && !EXPORTED_REMARKS.some((name) => name === header[index])
    );
  });
  if (unread.length === 0) return [];
  const named = unread.slice(0, MOST_NAMED).map((index) => describeColumn(header, index));
  const more = unread.length > MOST_NAMED ? ` and ${unread.length - MOST_NAMED} more` : '';
  return [
    `In ${where}, the values in ${named.join(', ')}${more} were left out. Each field needs a unique name in the header, and a file can have at most ${MOST_FIELDS} fields.`,
  ];
}
