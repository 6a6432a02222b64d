import { AndanteError } from '../errors.js';
import { nameKey } from '../text.js';
import { fullName } from '../wording/full-name.js';
import { splitWholeName } from '../wording/names.js';
import { fieldsHolding, type ListFields, ROW_VALUES, type RowValue, type RowValues } from './field-roles.js';
import type { LeadFacts } from './lead.js';

/** What is left out stays, and null empties a value. */
export type FactsChange = Partial<Record<RowValue, string | null>> & {
  fields?: Record<string, string | null>;
};

const EMAIL = /^[^\s@,;<>]+@[^\s@,;<>.]+(\.[^\s@,;<>.]+)+$/;

const rowValuesOf = (facts: LeadFacts): RowValues => ({ ...facts, email: facts.details.email });

/** A template's `iceBreaker` is the column "Ice breaker", so a value under either name replaces the other. */
function byColumn(columns: readonly string[], given: FactsChange['fields'] = {}): FactsChange['fields'] {
  const columnOf = (name: string): string =>
    columns.includes(name) ? name : (columns.find((column) => nameKey(column) === nameKey(name)) ?? name);
  return Object.fromEntries(Object.entries(given).map(([name, value]) => [columnOf(name), value]));
}

/** The values that a change gives through the fields that hold them. */
function valuesInFields(list: ListFields, row: RowValues, fields: FactsChange['fields'] = {}): FactsChange {
  const values: FactsChange = {};
  for (const [name, cell] of Object.entries(fields)) {
    if (fieldsHolding(list, row, 'fullName').includes(name))
      Object.assign(values, cell ? splitWholeName(cell) : { firstName: null, lastName: null });
    for (const role of ROW_VALUES) if (fieldsHolding(list, row, role).includes(name)) values[role] = cell;
  }
  return values;
}

/** The fields that must follow the changed values. */
function fieldsOfValues(list: ListFields, row: RowValues, values: FactsChange): FactsChange['fields'] {
  const cells: [string, string | null][] = [];
  for (const role of ROW_VALUES.filter((one) => values[one] !== undefined))
    for (const name of fieldsHolding(list, row, role)) cells.push([name, values[role] ?? null]);
  if (values.firstName !== undefined || values.lastName !== undefined) {
    const { firstName = null, lastName = null } = { ...row, ...values };
    for (const name of fieldsHolding(list, row, 'fullName'))
      cells.push([name, fullName({ firstName, lastName })]);
  }
  return Object.fromEntries(cells);
}

/** Whoever corrects a value no longer wants LinkedIn's in its place. */
function stillSettled({ settled }: LeadFacts, values: FactsChange): LeadFacts['settled'] {
  const isCorrected = {
    name: 'firstName' in values || 'lastName' in values,
    job: 'company' in values,
  };
  const kept = Object.entries(settled ?? {}).filter(
    ([subject, source]) => source !== 'linkedin' || !isCorrected[subject as keyof typeof isCorrected],
  );
  return settled && Object.fromEntries(kept);
}

/** Applies a change to a row, or to a campaign's copy of it. A value and the field that holds it change together. */
export function changedFacts(
  list: ListFields,
  facts: LeadFacts,
  { fields: named, ...given }: FactsChange,
): LeadFacts {
  const row = rowValuesOf(facts);
  const fields = byColumn([...Object.keys(facts.fields), ...list.fields], named);
  const changed = { ...valuesInFields(list, row, fields), ...given };
  const { email, fields: _fields, ...values } = changed;
  if (email && email !== row.email && !EMAIL.test(email))
    throw new AndanteError(
      'invalid_request',
      'The email is not a valid email address.',
      'Enter one such as ada@example.com, or leave it empty.',
    ).at('email');
  const isOtherCompany =
    values.company !== undefined && nameKey(values.company ?? '') !== nameKey(facts.company ?? '');
  // A whole name that was typed keeps its spelling, while a value that was typed decides its fields.
  const cells = {
    ...facts.fields,
    ...fieldsOfValues(list, row, changed),
    ...fields,
    ...fieldsOfValues(list, row, given),
  };
  return {
    ...facts,
    ...values,
    settled: stillSettled(facts, values),
    details: {
      ...facts.details,
      ...(isOtherCompany && { companySlug: undefined, companyId: undefined }),
      ...(email !== undefined && { email: email ?? undefined }),
    },
    fields: Object.fromEntries(Object.entries(cells).flatMap(([name, cell]) => (cell ? [[name, cell]] : []))),
  };
}
