import { z } from 'zod';
import type { LeadLayout } from './columns.js';
import { COLUMN_ROLES, isPlainName } from './roles.js';

export const MOST_FIELDS = 200;

/** A list's export has these beside its own fields. They are the person's and not the row's, so an import passes over them. */
export const EXPORTED_REMARKS = ['personTags', 'personNote', 'personOutcome'] as const;

const fieldName = (name: string): string => name.slice(0, 100).toWellFormed();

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
      number: z.number().describe('From 1.'),
      name: z.string(),
      roles: z
        .array(z.enum(['profile', 'memberId', ...COLUMN_ROLES]))
        .describe('What it was taken for. `?companyColumn=` and its kin overrule that.'),
      field: z.boolean().describe('Whether templates can use it by its name.'),
    }),
  )
  .describe('What became of each column.');
export type ColumnReport = z.infer<typeof columnReportSchema>;

export function reportColumns(layout: LeadLayout): ColumnReport {
  const { header, profile, roles } = layout;
  const fields = [...fieldColumns(layout).values()];
  const all = { profile: profile.map(({ index }) => index), ...roles };
  const length = Math.max(
    header.length,
    ...Object.values(all).flatMap((indexes = []) => indexes.map((index) => index + 1)),
  );
  return Array.from({ length: Math.min(length, 500) }, (_, index) => ({
    number: index + 1,
    name: fieldName(header[index] ?? ''),
    roles: (Object.keys(all) as (keyof typeof all)[]).filter((role) => all[role]?.includes(index)),
    field: fields.includes(index),
  }));
}
