import type { Download } from '../files/download.js';
import {
  bySeq,
  type Columns,
  columnsNamed,
  type Format,
  pagesOf,
  tabular,
  withDistinctNames,
} from '../files/tabular.js';
import { PROFILE_COLUMNS, type WithProfile } from '../people/profile-cells.js';
import type { Remarks } from '../people/remarks.js';
import { withProfiles } from '../people/store/profiles.js';
import { hasRemarksInList } from '../people/store/remarks.js';
import type { Db } from '../store/database.js';
import { fullName } from '../wording/full-name.js';
import { cellOf, FIELD_ROLES, fieldsHolding, fieldsWithRole } from './field-roles.js';
import type { HeldValue } from './header.js';
import { EXPORTED_REMARKS } from './import/fields.js';
import type { LeadFacts } from './lead.js';
import { presentLead } from './present-lead.js';
import { type List, type ListedLead, listLeads } from './store/lists.js';
import { findEmptyValues, hasExternalIds, rowsWithWords } from './store/rows.js';

const LEAD_VALUES = [
  'profileUrl',
  'memberId',
  'salesNavId',
  'firstName',
  'lastName',
  'company',
  'title',
] as const;

type Row = Record<(typeof LEAD_VALUES)[number] | 'linkedinHeadline' | 'linkedinLocation', string | null> &
  Pick<LeadFacts, 'fields'> &
  WithProfile & {
    email?: string;
    externalId?: string | null;
    personTags?: Remarks['tags'];
    personNote?: Remarks['note'];
    personOutcome?: Remarks['outcome'];
  };

/** The columns that only some lists need. */
interface Needs {
  email: boolean;
  externalId: boolean;
  remarks: boolean;
}

/** For each value that a file's column can hold: its cell, and the plain export's columns that it makes needless. */
const HELD: Record<HeldValue, { cell: (row: Row) => string | null; replaces: (keyof Row)[] }> = {
  // Programs find a row by `profileUrl`, so that column stays.
  profile: { cell: (row) => row.profileUrl, replaces: [] },
  firstName: { cell: (row) => row.firstName, replaces: ['firstName'] },
  lastName: { cell: (row) => row.lastName, replaces: ['lastName'] },
  fullName: { cell: fullName, replaces: [] },
  company: { cell: (row) => row.company, replaces: ['company'] },
  title: { cell: (row) => row.title, replaces: ['title'] },
  headline: { cell: (row) => row.linkedinHeadline, replaces: ['linkedinHeadline'] },
  location: { cell: (row) => row.linkedinLocation, replaces: ['linkedinLocation'] },
};

function rowOf(list: List, needs: Needs, { personId, facts, person }: ListedLead): Row {
  const lead = presentLead(personId, facts, person);
  const { profileUrl, memberId, salesNavId, firstName, lastName, company, title, email } = lead;
  const [emailField] = fieldsHolding(list, lead, 'email');
  return {
    profileUrl,
    memberId,
    salesNavId,
    firstName,
    lastName,
    company,
    title,
    ...(needs.email && { email }),
    ...(needs.externalId && { externalId: lead.externalId }),
    linkedinHeadline: person.headline,
    linkedinLocation: person.location,
    fields: emailField && email ? { ...lead.fields, [emailField]: email } : lead.fields,
    ...(needs.remarks && { personTags: person.tags, personNote: person.note, personOutcome: person.outcome }),
  };
}

function valueNames(needs: Needs): (keyof Row)[] {
  return [
    ...LEAD_VALUES,
    ...(needs.email ? (['email'] as const) : []),
    ...(needs.externalId ? (['externalId'] as const) : []),
    'linkedinHeadline',
    'linkedinLocation',
  ];
}

const fieldColumns = (names: readonly string[]): Columns<Row> =>
  names.map((name) => [name, (row) => cellOf(row, name)]);

const remarkColumns = (needs: Needs): Columns<Row> =>
  needs.remarks ? columnsNamed<Row>(...EXPORTED_REMARKS) : [];

function plainColumns(list: List, needs: Needs): Columns<Row> {
  return [...columnsNamed<Row>(...valueNames(needs)), ...fieldColumns(list.fields), ...remarkColumns(needs)];
}

/** The imported files' columns under their own names and in their own order, and then whatever else the list has. */
function columnsAsImported(list: List, needs: Needs, emptyValues: readonly string[]): Columns<Row> {
  // Of several columns with one value, such as two kinds of profile URL, the list has kept no more than the value.
  const header = list.header.filter(
    ({ name, holds }, at, all) =>
      at === all.findIndex((other) => other.name === name || (holds && other.holds === holds)),
  );
  const needless = new Set<string>([
    ...header.flatMap(({ name, holds }) => [name, ...(holds ? HELD[holds].replaces : [])]),
    ...FIELD_ROLES.filter((role) => fieldsWithRole(list, role).length > 0),
    ...emptyValues,
    // `profileUrl` has it for those who have no other id.
    'salesNavId',
  ]);
  return [
    ...header.flatMap(
      ({ name, holds }): Columns<Row> => (holds ? [[name, HELD[holds].cell]] : fieldColumns([name])),
    ),
    ...fieldColumns(
      list.fields.filter((name) => !header.some((column) => column.name === name && !column.holds)),
    ),
    ...remarkColumns(needs),
    ...columnsNamed<Row>(...valueNames(needs).filter((name) => !needless.has(name))),
  ];
}

export async function listTable(
  db: Db,
  list: List,
  { format, q, with: more }: { format: Format; q?: string; with?: 'profile' },
): Promise<Download> {
  const emptyValues = await findEmptyValues(db, list.id);
  const needs = {
    // Emails are exported under the list's own column, if it has one.
    email: fieldsWithRole(list, 'email').length === 0 && !emptyValues.includes('email'),
    externalId: await hasExternalIds(db, list.id),
    remarks: await hasRemarksInList(db, list.id),
  };
  const pages = pagesOf<Row>(async (page) => {
    const { rows, nextCursor } = await listLeads(db, list.id, bySeq(page), rowsWithWords(q));
    if (!more) return { rows: rows.map((lead) => rowOf(list, needs, lead)), nextCursor };
    const enriched = (await withProfiles(db, rows)).map(({ profile, profileReadAt, ...lead }) => ({
      ...rowOf(list, needs, lead),
      profile,
      profileReadAt,
    }));
    return { rows: enriched, nextCursor };
  });
  if (!more) return tabular(list.name, format, withDistinctNames(plainColumns(list, needs)), pages);
  const own =
    list.header.length > 0 ? columnsAsImported(list, needs, emptyValues) : plainColumns(list, needs);
  return tabular(`${list.name} enriched`, format, withDistinctNames([...own, ...PROFILE_COLUMNS]), pages);
}
