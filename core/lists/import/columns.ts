import { linksIn, type Row } from '../../files/row.js';
import { parseAddress } from '../../people/address.js';
import { nameKey } from '../../text.js';
import { isBareDomain, isBlank, isMachineValue } from '../../wording/non-values.js';
import { isSalutation } from '../../wording/title.js';
import {
  CHOSEN_ROLES,
  type ChosenColumns,
  type ChosenRole,
  COLUMN_ROLES,
  type ColumnRole,
  isPlainName,
  mayNameAdvert,
  namesBareIds,
  namesOwnProfile,
  namesSecondPerson,
  namesWebsite,
  rankOf,
  roleNamedBy,
} from './roles.js';

export interface ProfileColumn {
  index: number;
  takesBareIds: boolean;
  /** Its text is something else, such as the name, and only the link behind it is the profile. */
  isLinkOnly: boolean;
}

export interface LeadLayout {
  /** False for a table in which no column gives the rows' own profiles. */
  hasProfiles: boolean;
  /** For each of the user's choices that fits this table, the name of the column. */
  chosenNames: Partial<Record<ChosenRole, string>>;
  /** Rows to pass over, the header included. */
  skip: number;
  /** Empty for a file with no header. */
  header: string[];
  /** For each of these, the first that has a value gives it. */
  profile: ProfileColumn[];
  roles: Partial<Record<ColumnRole | 'memberId', number[]>>;
}

/** A bare word could be a first name or "none", and must never be taken for a profile. */
export function looksLikeAddress(cell: string): boolean {
  return /linkedin\.com|^\W*(urn:li:|\/?in\/|AC[ow]A[\w-]{35}\W*$)/i.test(cell);
}

export const isPersonAddress = (cell: string | undefined): cell is string =>
  cell !== undefined && looksLikeAddress(cell) && parseAddress(cell).kind === 'person';

/** What a column's name and first values show. */
interface Column {
  index: number;
  name: string;
  cells: string[];
  /** How many different people its cells name, and how many its links do. */
  written: number;
  linked: number;
}

function columnsOf(header: readonly string[], body: readonly Row[]): Column[] {
  const people = (texts: (string | undefined)[]): number => new Set(texts.filter(isPersonAddress)).size;
  return Array.from(
    { length: Math.max(header.length, ...body.map(({ cells }) => cells.length)) },
    (_, index) => {
      const cells = body.map((row) => row.cells[index] ?? '').filter(Boolean);
      return {
        index,
        name: header[index] ?? '',
        cells,
        written: people(cells),
        linked: people(body.map(({ links }) => links?.[index])),
      };
    },
  );
}

const mostly = ({ cells }: Pick<Column, 'cells'>, test: (cell: string) => boolean): boolean =>
  2 * cells.filter(test).length > cells.length;

/** Of the rows above the first profile URL, the one most like a header. Titles and notes have fewer cells. */
function headerIndex(rows: readonly Row[], chosen: ChosenColumns): number {
  const chosenNames = Object.values(chosen).flatMap((choice) => (choice ? nameKey(choice) : []));
  const isKnown = (cell: string): boolean =>
    cell !== '' &&
    (namesOwnProfile(cell) ||
      namesWebsite(cell) ||
      roleNamedBy(cell) !== undefined ||
      chosenNames.includes(nameKey(cell)));
  const firstPerson = rows.findIndex(
    (row) =>
      linksIn(row).some(isPersonAddress) ||
      row.cells.some((cell) => [cell, ...cell.split(/\s+/)].some(isPersonAddress)),
  );
  const scores = rows
    .slice(0, firstPerson < 0 ? undefined : firstPerson)
    .map(({ cells }) => 1000 * cells.filter(isKnown).length + cells.filter(Boolean).length);
  const best = Math.max(0, ...scores);
  if (best === 0) return -1;
  return best >= 1000 || best === 1 ? scores.lastIndexOf(best) : scores.indexOf(best);
}

function asProfile(column: Column, isNamed: boolean): ProfileColumn {
  const { index, name, cells, written } = column;
  const areAllIds =
    cells.length > 0 &&
    cells.every((cell) => isPersonAddress(cell) || /^[\p{L}\d%]+(-[\p{L}\d%]+)+$/u.test(cell));
  const isLinkOnly = written === 0 && column.linked > 0 && !namesOwnProfile(name);
  return { index, takesBareIds: isNamed && (namesBareIds(name) || areAllIds), isLinkOnly };
}

function holdsIds(column: Column): boolean {
  const isId = (cell: string): boolean => {
    const address = looksLikeAddress(cell) ? parseAddress(cell) : undefined;
    return address?.kind === 'person' && !address.publicId;
  };
  // One id in every row is that of whoever made the file.
  const isShared = column.written === 1 && column.cells.filter(isId).length > 2;
  return column.written > 0 && !isShared && column.cells.filter(isPersonAddress).every(isId);
}

const NAME_ROLES: readonly (ColumnRole | undefined)[] = ['fullName', 'firstName', 'lastName'];

function profileColumns(columns: readonly Column[]): ProfileColumn[] {
  const peopleIn = ({ written, linked }: Column): number => Math.max(written, linked);
  const isName = ({ name }: Column): boolean => NAME_ROLES.includes(roleNamedBy(name));
  const named = columns.filter(({ name }) => namesOwnProfile(name));
  const behindNames = columns
    .filter((column) => isName(column) && column.linked > 0)
    .map((column) => asProfile(column, false));
  const own = [...named.map((column) => asProfile(column, true)), ...behindNames];
  const isFilled = own.some(
    ({ index, takesBareIds }) => takesBareIds || peopleIn(columns[index] as Column) > 0,
  );
  const hasAddresses = own.some(
    ({ index }) => peopleIn(columns[index] as Column) > 0 && !holdsIds(columns[index] as Column),
  );
  const strangers = columns
    .filter((column) => peopleIn(column) > 0 && !own.some(({ index }) => index === column.index))
    .sort(
      (first, second) =>
        Number(holdsIds(first)) - Number(holdsIds(second)) || peopleIn(second) - peopleIn(first),
    );
  const fullest =
    strangers.find(({ name }) => namesSecondPerson(name) === 'no') ??
    (own.length > 0 || columns.some(isName)
      ? undefined
      : strangers.find(({ name }) => namesSecondPerson(name) === 'maybe'));
  if (
    !fullest ||
    hasAddresses ||
    own.some(({ takesBareIds }) => takesBareIds && isFilled && holdsIds(fullest))
  )
    return own;
  return isFilled ? own : [asProfile(fullest, false)];
}

/** Whether a column's values are of another kind than names, companies and titles are. */
function holdsNoWords(column: Column): boolean {
  const cells = column.cells.filter((cell) => !isBlank(cell));
  const isData = (cell: string): boolean => isMachineValue(cell) || looksLikeAddress(cell);
  // A company may be called "nimbrel.io", but not most of a list's.
  return mostly({ cells }, (cell) => isData(cell) || (cells.length > 2 && isBareDomain(cell)));
}

/** The role that a column's name gives it, if its values bear that out. */
function roleOf(column: Column): ColumnRole | undefined {
  const role = roleNamedBy(column.name);
  if (!role || ['companyAddress', 'connectedOn', 'headline', 'location'].includes(role)) return role;
  if (role === 'email')
    return column.cells.every(isBlank) || column.cells.some((cell) => cell.includes('@')) ? role : undefined;
  if (holdsNoWords(column) || (role === 'title' && mostly(column, isSalutation))) return undefined;
  const isFlag = mostly(column, (cell) => /^(\P{L}*|yes|no|true|false)$/iu.test(cell));
  return isFlag && !isPlainName(role, column.name) ? undefined : role;
}

function rolesOf(columns: readonly Column[]): LeadLayout['roles'] {
  const found = columns.map((column) => ({ ...column, role: roleOf(column) }));
  const hasLastNames = found.some(({ role }) => role === 'lastName');
  // "Booking.com" can be a company's name, but a column of such values is only the last choice.
  const isDomains = (column: Column): number =>
    Number(mostly(column, (cell) => isBareDomain(cell.toLowerCase())));
  const of = (role: ColumnRole): number[] => {
    const ranked = found
      .filter((column) => column.role === role && (hasLastNames || !mayNameAdvert(column.name)))
      .sort(
        (first, second) =>
          isDomains(first) - isDomains(second) || rankOf(role, second.name) - rankOf(role, first.name),
      );
    // A vague name, such as "Role" beside "Job title", fills no gaps.
    return ranked
      .filter(({ name }, place) => place === 0 || rankOf(role, name) >= 0)
      .map(({ index }) => index);
  };
  const roles = Object.fromEntries(COLUMN_ROLES.map((role) => [role, of(role)]));
  const memberId = columns.filter((column) => holdsIds(column) && namesSecondPerson(column.name) === 'no');
  return { ...roles, memberId: memberId.map(({ index }) => index) };
}

/** Undefined if the table has no such column, and empty for `none`. */
function chosenColumn(columns: readonly Column[], choice: string): Column[] | undefined {
  const column =
    columns.find(({ name }) => name === choice) ??
    columns.find(({ name }) => nameKey(choice) && nameKey(name) === nameKey(choice)) ??
    (/^\d+$/.test(choice) ? columns[Number(choice) - 1] : undefined);
  if (column) return [column];
  return choice === 'none' ? [] : undefined;
}

/** Finds the header and what each column is from a table's first rows, by names and by values. */
export function surveyLeads(rows: readonly Row[], chosen: ChosenColumns): LeadLayout {
  const at = headerIndex(rows, chosen);
  const header = rows[at]?.cells ?? [];
  const columns = columnsOf(header, rows.slice(at + 1));
  const picked = new Map<ChosenRole, Column[]>();
  for (const role of CHOSEN_ROLES) {
    const choice = chosen[`${role}Column`];
    const found = choice ? chosenColumn(columns, choice) : undefined;
    if (found) picked.set(role, found);
  }
  const chosenNames = Object.fromEntries([...picked].map(([role, [column]]) => [role, column?.name ?? '']));
  if (at < 0 && picked.size === 0)
    return { hasProfiles: true, chosenNames, skip: 0, header, profile: [], roles: {} };

  const profile = picked.get('profile')?.map((column) => asProfile(column, true)) ?? profileColumns(columns);
  const isTaken = (column: Column): boolean =>
    profile.some(({ index, isLinkOnly }) => index === column.index && !isLinkOnly) ||
    [...picked].some(([role, [one]]) => role !== 'profile' && one === column);
  const roles = rolesOf(columns.filter((column) => !isTaken(column)));
  for (const [role, some] of picked) if (role !== 'profile') roles[role] = some.map(({ index }) => index);
  // The ids beside a URL that was overridden are somebody else's.
  if (
    picked.has('profile') &&
    !picked.has('memberId') &&
    !profileColumns(columns).some(({ index }) => index === profile[0]?.index)
  )
    roles.memberId = [];
  if (picked.get('fullName')?.length)
    for (const role of ['firstName', 'lastName'] as const) if (!picked.has(role)) roles[role] = [];
  // "Name" beside "Surname".
  if (
    !picked.has('firstName') &&
    !picked.has('fullName') &&
    !roles.firstName?.length &&
    roles.lastName?.length
  )
    [roles.firstName, roles.fullName] = [roles.fullName, []];
  return { hasProfiles: profile.length > 0, chosenNames, skip: at + 1, header, profile, roles };
}
