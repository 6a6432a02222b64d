import { DateTime } from 'luxon';
import { AndanteError } from '../../errors.js';
import type { Row } from '../../files/row.js';
import { firstRows, type OpenedFile, type Table } from '../../files/table.js';
import { personAt } from '../../inbox/archive.js';
import { type Address, parseAddress } from '../../people/address.js';
import type { PersonRef } from '../../people/person.js';
import { splitWholeName } from '../../wording/names.js';
import { isBlank } from '../../wording/non-values.js';
import type { LeadDetails, LeadFacts } from '../lead.js';
import {
  isPersonAddress,
  type LeadLayout,
  looksLikeAddress,
  type ProfileColumn,
  surveyLeads,
} from './columns.js';
import { type ColumnReport, fieldColumns, reportColumns } from './fields.js';
import { type ChosenColumns, type ColumnRole, namesSecondPerson } from './roles.js';

interface Skip {
  reason: string;
  message: string;
}

export type LeadRow = { row: number } & (
  | { ids: PersonRef; lead: LeadFacts; card?: { headline?: string; location?: string } }
  | Skip
);

const LONGEST_NAME = 500;

/** What a cell shows comes before its link, which is left behind when an address is typed over another. */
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
    : { kind: 'refused', reason: 'not_linkedin', message: 'This is not a LinkedIn address.' };
}

function whyNobody(address: Address | undefined): Skip {
  if (!address)
    return {
      reason: 'no_profile',
      message: 'It has no profile address, and a profile is never guessed from a name.',
    };
  return address.kind === 'refused'
    ? { reason: 'invalid_profile', message: address.message }
    : { reason: 'not_a_person', message: "The address is a company's." };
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
    return (values.length > 1 ? values.find((value) => !isBlank(value)) : undefined) ?? values[0] ?? null;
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

/** With no header, every address on a line counts, but for a referrer's. Two different kinds of id are one person's. */
function pastedPeople({ cells, links = [] }: Row): PersonRef[] | Skip {
  const words = cells.flatMap((cell) =>
    /^\S*\[.*\]\(|<a /i.test(cell) && isPersonAddress(cell) ? cell : cell.split(/\s+/),
  );
  const isIntroduced = (at: number): boolean =>
    namesSecondPerson(
      words
        .slice(Math.max(0, at - 2), at)
        .filter((word) => !looksLikeAddress(word))
        .join(' '),
    ) === 'yes';
  const addresses = words.filter((word, at) => isPersonAddress(word) && !isIntroduced(at));
  const people = (addresses.length > 0 ? addresses : links.filter(isPersonAddress).slice(0, 1)).flatMap(
    (word) => personAt(word) ?? [],
  );
  if (people.length === 0) {
    const index = Math.max(0, words.findIndex(looksLikeAddress));
    const address = addressIn({ cells: words }, { index, takesBareIds: false, isLinkOnly: false });
    return whyNobody(address?.kind === 'person' ? undefined : address);
  }
  const merged: PersonRef = Object.assign({}, ...people);
  return Object.keys(merged).length === people.length ? [merged] : people;
}

async function* leadRows(table: Table, layout: LeadLayout, withHidden: boolean): AsyncGenerator<LeadRow> {
  const fields = fieldColumns(layout);
  let row = -layout.skip;
  for await (const given of table()) {
    const { cells, isHidden } = given;
    if (++row < 1) continue;
    if (!cells.some(Boolean)) yield { row, reason: 'blank', message: 'The row is blank.' };
    else if (isHidden && !withHidden)
      yield { row, reason: 'hidden', message: 'The row is hidden or filtered out. Show it to import it.' };
    else if (layout.profile.length === 0) {
      const people = pastedPeople(given);
      if ('reason' in people) yield { row, ...people };
      else yield* people.map((ids) => ({ row, ids, lead: factsIn({ cells: [] }, layout, fields) }));
    } else {
      const ids = idsIn(given, layout);
      const card = {
        headline: cells[layout.roles.headline?.[0] ?? -1],
        location: cells[layout.roles.location?.[0] ?? -1],
      };
      yield 'reason' in ids ? { row, ...ids } : { row, ids, card, lead: factsIn(given, layout, fields) };
    }
  }
}

/** What a file's columns are, and its rows as leads or as reasons why not. */
export async function readLeads(
  { tables }: OpenedFile,
  chosen: ChosenColumns,
  { withHidden = false } = {},
): Promise<{ columns: ColumnReport; sample: Row[]; rows: AsyncGenerator<LeadRow> }> {
  let unknownColumn: unknown;
  for (const table of tables) {
    const rows = await firstRows(table);
    try {
      const layout = surveyLeads(rows, chosen);
      if (layout)
        return {
          columns: reportColumns(layout),
          sample: rows.slice(layout.skip),
          rows: leadRows(table, layout, withHidden),
        };
    } catch (error) {
      // A later sheet may have it.
      if (!(error instanceof AndanteError)) throw error;
      unknownColumn = error;
    }
  }
  throw (
    unknownColumn ??
    new AndanteError(
      'no_profile_column',
      "No column holds the leads' own LinkedIn profile addresses, and a profile is never guessed from a name.",
      'Add a column with addresses such as https://www.linkedin.com/in/someone, or name the one that has them with ?profileColumn=.',
    )
  );
}
