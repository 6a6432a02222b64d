import { DateTime } from 'luxon';
import type { RowPlace } from '../../files/import-report.js';
import { assertWithin } from '../../files/limits.js';
import { linksIn, type Row } from '../../files/row.js';
import type { OpenedFile } from '../../files/spool.js';
import { skippedSheetWarning } from '../../files/table.js';
import { type Address, parseAddress, personAt } from '../../people/address.js';
import type { PersonRef } from '../../people/person.js';
import { fullName } from '../../wording/full-name.js';
import { splitWholeName } from '../../wording/names.js';
import { isBlank, isMachineValue } from '../../wording/non-values.js';
import type { LeadDetails, LeadFacts } from '../lead.js';
import { isPersonAddress, type LeadLayout, looksLikeAddress, type ProfileColumn } from './columns.js';
import {
  assertFieldsFit,
  type ColumnReport,
  fieldColumns,
  reportColumns,
  unreadColumnWarnings,
} from './fields.js';
import { LeftOutPeople, otherPeopleFinder } from './other-people.js';
import { type ChosenColumns, type ColumnRole, namesSecondPerson } from './roles.js';
import { noProfileColumn, type Sheet, surveySheets } from './sheets.js';
import { hasBanColumns, type StatedBan, statedBan, withoutFalseHeader } from './stated-bans.js';

interface Skip {
  reason: string;
  message: string;
  /** Only in a ban file. */
  stated?: StatedBan;
}

export type LeadRow = RowPlace &
  ({ ids: PersonRef; lead: LeadFacts; card?: { headline?: string; location?: string } } | Skip);

const LONGEST_NAME = 500;

/** What a cell shows comes before its link, which is left behind when a URL is typed over another. */
function addressIn(
  { cells, links }: Row,
  { index, takesBareIds, isLinkOnly }: ProfileColumn,
): Address | undefined {
  const [cell = '', link] = [cells[index], links?.[index]];
  const isCutShort = link !== undefined && /(\.\.\.|…)$/.test(cell);
  const shown = !isLinkOnly && !isCutShort && looksLikeAddress(cell) ? parseAddress(cell) : undefined;
  if (shown?.kind !== 'person' && link && looksLikeAddress(link)) return parseAddress(link);
  if (shown || isLinkOnly || !cell) return shown;
  return takesBareIds
    ? parseAddress(cell)
    : { kind: 'refused', reason: 'not_linkedin', message: 'This is not a LinkedIn URL.' };
}

function whyNobody(address: Address | undefined): Skip {
  if (!address)
    return {
      reason: 'no_profile',
      message: 'The row has no profile URL. Andante never guesses a profile from a name.',
    };
  return address.kind === 'refused'
    ? { reason: 'invalid_profile', message: address.message }
    : { reason: 'not_a_person', message: 'The URL belongs to a company, not to a person.' };
}

function idsIn(row: Row, { profile, roles }: LeadLayout): PersonRef | Skip {
  const beside = (roles.memberId ?? []).flatMap((index) =>
    isPersonAddress(row.cells[index]) ? parseAddress(row.cells[index]) : [],
  );
  const addresses = [...profile.flatMap((column) => addressIn(row, column) ?? []), ...beside];
  const ids: PersonRef = Object.assign({}, ...addresses.filter(({ kind }) => kind === 'person').reverse());
  return ids.publicId || ids.memberId || ids.salesNavId
    ? { publicId: ids.publicId, memberId: ids.memberId, salesNavId: ids.salesNavId }
    : whyNobody(addresses[0]);
}

function dayOf(text: string): string | undefined {
  if (/^\d{4}-\d\d-\d\d(T|$)/.test(text)) return text.slice(0, 10);
  return DateTime.fromFormat(text, 'd LLL yyyy', { locale: 'en', zone: 'utc' }).toISODate() ?? undefined;
}

function factsIn(
  { cells, links, times }: Row,
  { roles }: LeadLayout,
  fields: ReadonlyMap<string, number>,
): LeadFacts {
  const all = (role: ColumnRole): string[] =>
    (roles[role] ?? []).flatMap((index) => cells[index]?.slice(0, LONGEST_NAME).toWellFormed() || []);
  const one = (role: ColumnRole): string | null => {
    const values = all(role);
    const isUsable = (value: string): boolean =>
      !isBlank(value) && (role === 'email' ? value.includes('@') : !isMachineValue(value));
    return (values.length > 1 ? values.find(isUsable) : undefined) ?? values[0] ?? null;
  };
  const pages = [...(roles.company ?? []), ...(roles.companyAddress ?? [])].flatMap(
    (index) => links?.[index] ?? [],
  );
  const written = all('companyAddress').flatMap((cell) =>
    looksLikeAddress(cell)
      ? cell
      : /[/\s]|^www\./.test(cell) || isBlank(cell)
        ? []
        : `linkedin.com/company/${cell}`,
  );
  const { companySlug, companyId }: LeadDetails = Object.assign(
    {},
    ...[...pages, ...written].map(parseAddress).filter(({ kind }) => kind === 'company'),
  );
  const day = times?.[roles.connectedOn?.[0] ?? -1] ?? one('connectedOn');
  const [firstName, lastName, fullName] = [one('firstName'), one('lastName'), one('fullName')];
  const whole = fullName && !(firstName && lastName) ? splitWholeName(fullName) : undefined;
  // "Name" beside "Vorname" is the family name.
  const isFamilyAlone = firstName && whole && !whole.lastName && whole.firstName !== firstName;
  return {
    firstName: firstName ?? whole?.firstName ?? null,
    lastName: lastName ?? (isFamilyAlone ? fullName : whole?.lastName) ?? null,
    company: one('company'),
    title: one('title'),
    details: {
      email: one('email') ?? undefined,
      companySlug,
      companyId,
      connectedOn: day ? dayOf(day) : undefined,
    },
    fields: Object.fromEntries(
      [...fields].flatMap(([name, index]) => (cells[index] ? [[name, cells[index]]] : [])),
    ),
  };
}

/** With no header, every URL on a line counts, but for a referrer's. Two different kinds of id are one person's. */
function pastedPeople(row: Row): PersonRef[] | Skip {
  const words = row.cells.flatMap((cell) =>
    isPersonAddress(cell) && /^\S*\[.*\]\(|<a /i.test(cell) ? cell : cell.split(/\s+/),
  );
  const isIntroduced = (at: number): boolean =>
    namesSecondPerson(
      words
        .slice(Math.max(0, at - 2), at)
        .filter((word) => !looksLikeAddress(word))
        .join(' '),
    ) === 'yes';
  const addresses = words.filter((word, at) => isPersonAddress(word) && !isIntroduced(at));
  const people = (
    addresses.length > 0 ? addresses : linksIn(row).filter(isPersonAddress).slice(0, 1)
  ).flatMap((word) => personAt(word) ?? []);
  if (people.length === 0) {
    const index = Math.max(0, words.findIndex(looksLikeAddress));
    const address = addressIn({ cells: words }, { index, takesBareIds: false, isLinkOnly: false });
    return whyNobody(address?.kind === 'person' ? undefined : address);
  }
  const merged: PersonRef = Object.assign({}, ...people);
  return Object.keys(merged).length === people.length ? [merged] : people;
}

const BLANK = { reason: 'blank', message: 'The row is blank.' };
const HIDDEN_ROW = { reason: 'hidden', message: 'The row is hidden or filtered out. Show it to import it.' };
const HIDDEN_SHEET = { reason: 'hidden', message: 'Its sheet is hidden. Show the sheet to import it.' };

/** A ban file is read for everyone in it: they have said no, whether or not their row or sheet is in view. */
type Purpose = 'leads' | 'bans';

function peopleIn(row: Row, layout: LeadLayout): PersonRef[] | Skip {
  if (!layout.hasProfiles) return whyNobody(undefined);
  if (layout.profile.length === 0) return pastedPeople(row);
  const ids = idsIn(row, layout);
  return 'reason' in ids ? ids : [ids];
}

async function* leadRows(
  { table, name, layout }: Sheet,
  purpose: Purpose,
  warnings: string[],
): AsyncGenerator<LeadRow> {
  const fields = purpose === 'leads' ? fieldColumns(layout) : new Map<string, number>();
  const findOthers = otherPeopleFinder(layout);
  const leftOut = new LeftOutPeople();
  const noFacts = factsIn({ cells: [] }, layout, fields);
  let row = -layout.skip;
  for await (const given of table.rows()) {
    if (++row < 1) continue;
    const { cells, isHidden } = given;
    const lead = factsIn(given, layout, fields);
    const place = { sheet: name, row, sheetRow: given.number, name: fullName(lead) || undefined };
    if (cells.length === 0) yield { ...place, ...BLANK };
    else if (purpose === 'leads' && (table.isHidden || isHidden))
      yield { ...place, ...(table.isHidden ? HIDDEN_SHEET : HIDDEN_ROW) };
    else {
      const found = peopleIn(given, layout);
      const people = 'reason' in found ? [] : found;
      const others = findOthers(given, people);
      const alsoBanned = purpose === 'bans' ? others.filter(({ isBystander }) => !isBystander) : [];
      for (const other of others) {
        // In a lead file, a bystander's column is kept as a field.
        const isLost =
          purpose === 'bans' ? other.isBystander : !other.isBystander || layout.profile.length === 0;
        if (isLost) leftOut.add(place, other);
      }
      const card = {
        headline: cells[layout.roles.headline?.[0] ?? -1] || undefined,
        location: cells[layout.roles.location?.[0] ?? -1] || undefined,
      };
      if ('reason' in found && alsoBanned.length === 0)
        yield { ...place, ...found, stated: purpose === 'bans' ? statedBan(given, layout) : undefined };
      for (const ids of people) yield { ...place, ids, card, lead };
      for (const { ids } of alsoBanned) yield { ...place, name: undefined, ids, lead: noFacts };
    }
  }
  warnings.push(...leftOut.warnings(layout));
}

async function* rowsOfSheets(
  sheets: readonly Sheet[],
  purpose: Purpose,
  warnings: string[],
): AsyncGenerator<LeadRow> {
  let people = 0;
  for (const sheet of sheets)
    for await (const row of leadRows(sheet, purpose, warnings)) {
      // One row can name thousands of people.
      assertWithin('rows', ++people);
      yield row;
    }
}

const isReadable = ({ layout }: Sheet, purpose: Purpose): boolean =>
  layout.hasProfiles || (purpose === 'bans' && hasBanColumns(layout));

function warningsAbout(file: OpenedFile, sheet: Sheet, purpose: Purpose): string[] {
  const { table } = sheet;
  if (purpose === 'leads' && table.isHidden) return [skippedSheetWarning(file, table, 'it is hidden')];
  if (!isReadable(sheet, purpose))
    return [skippedSheetWarning(file, table, 'it has no column of profile URLs')];
  return purpose === 'leads' ? unreadColumnWarnings(sheet) : [];
}

/** What a file's columns are, and its rows as leads or as reasons why not. What is left out goes into its warnings. */
export async function readLeads(
  file: OpenedFile,
  chosen: ChosenColumns,
  purpose: Purpose = 'leads',
): Promise<{ columns: ColumnReport; rows: AsyncGenerator<LeadRow> }> {
  const surveyed = await surveySheets(file, chosen);
  const sheets = purpose === 'bans' ? surveyed.map(withoutFalseHeader) : surveyed;
  const usable = sheets.filter((sheet) => isReadable(sheet, purpose));
  if (usable.length === 0) throw noProfileColumn();
  const visible = usable.filter(({ table }) => !table.isHidden);
  if (purpose === 'leads') assertFieldsFit(file, visible);
  file.warnings.push(...sheets.flatMap((sheet) => warningsAbout(file, sheet, purpose)));
  return { columns: visible.flatMap(reportColumns), rows: rowsOfSheets(usable, purpose, file.warnings) };
}
