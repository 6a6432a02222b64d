import { z } from 'zod';
import type { LeadFacts } from './lead.js';

// A column such as "Email", or a "Client" that was taken for the company, gives a lead both a value and a template field.
// To the user these are one thing, so they are shown once and changed together.

export const ROW_VALUES = ['firstName', 'lastName', 'company', 'title', 'email'] as const;
export type RowValue = (typeof ROW_VALUES)[number];

export const FIELD_ROLES = [...ROW_VALUES, 'fullName'] as const;
export type FieldRole = (typeof FIELD_ROLES)[number];

export const fieldRolesSchema = z
  .record(z.string(), z.enum(FIELD_ROLES))
  .describe(
    "The template fields that hold a lead's name, company, title or email. Correcting either the field or the value changes both.",
  );
export type FieldRoles = z.infer<typeof fieldRolesSchema>;

export interface ListFields {
  fields: string[];
  fieldRoles: FieldRoles;
}

export type RowValues = Partial<Record<RowValue, string | null>> & Pick<LeadFacts, 'fields'>;

export const cellOf = ({ fields }: Pick<LeadFacts, 'fields'>, name: string): string | undefined =>
  Object.hasOwn(fields, name) ? fields[name] : undefined;

/** In the order of the list's columns. */
export function fieldsWithRole({ fields, fieldRoles }: ListFields, role: FieldRole): string[] {
  return fields.filter((name) => fieldRoles[name] === role);
}

/** The fields that hold this value in this row. Beside a work email, a personal one that differs is not among them. */
export function fieldsHolding(list: ListFields, row: RowValues, role: FieldRole): string[] {
  const names = fieldsWithRole(list, role);
  const filled = names.filter((name) => cellOf(row, name));
  const holding = role === 'fullName' ? filled : filled.filter((name) => cellOf(row, name) === row[role]);
  return holding.length > 0 ? holding : names.slice(0, 1).filter((name) => !filled.includes(name));
}

/** The fields that say more about a row than its own values do. */
export function extraFields(list: ListFields, row: RowValues): string[] {
  const holding = FIELD_ROLES.flatMap((role) => fieldsHolding(list, row, role));
  return list.fields.filter((name) => !holding.includes(name));
}
