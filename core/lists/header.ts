import type { ColumnReport } from './import/fields.js';

const HELD_VALUES = [
  'profile',
  'firstName',
  'lastName',
  'fullName',
  'company',
  'title',
  'headline',
  'location',
] as const;
export type HeldValue = (typeof HELD_VALUES)[number];

/** A column of an imported file. One that `holds` none of a lead's own values became the field of that name. */
export interface HeaderColumn {
  name: string;
  holds?: HeldValue;
}

/** The columns whose values the import has kept. */
export function headerOf(columns: ColumnReport): HeaderColumn[] {
  return columns.flatMap(({ name, field, roles }): HeaderColumn[] => {
    if (field) return [{ name }];
    const holds = HELD_VALUES.find((value) => roles.includes(value));
    return name && holds ? [{ name, holds }] : [];
  });
}
