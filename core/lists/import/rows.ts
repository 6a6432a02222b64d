import { DateTime } from 'luxon';
import { AndanteError } from '../../errors.js';
import { firstRows, type OpenedFile } from '../../files/table.js';
import { personAt } from '../../inbox/archive.js';
import { parseAddress } from '../../people/address.js';
import { type PersonRef, splitName } from '../../people/person.js';
import type { LeadDetails, LeadFacts } from '../lead.js';
import {
  type ColumnRole,
  isPersonAddress,
  type LeadLayout,
  looksLikeAddress,
  surveyLeads,
} from './columns.js';

export type LeadRow = { row: number } & (
  | { ids: PersonRef; lead: LeadFacts; card?: { headline?: string; location?: string } }
  | { reason: string; message: string }
);

const MOST_FIELDS = 200;
const LONGEST_NAME = 500;
const NOT_FIELDS: ColumnRole[] = ['firstName', 'lastName', 'company', 'title', 'headline', 'location'];

/** The columns that become template fields, by name. */
function fieldColumns({ header, profile, roles }: LeadLayout): Map<string, number> {
  const taken = [
    ...profile.map(({ index }) => index),
    ...NOT_FIELDS.flatMap((role) => roles[role]?.slice(0, 1) ?? []),
    ...(roles.fullName ?? []),
  ];
  const named = header
    .map((name, index) => [name.slice(0, 100).toWellFormed(), index] as const)
    .filter(([name, index]) => name && !taken.includes(index));
  return new Map(
    named
      .slice(0, MOST_FIELDS)
      .filter(([name], place) => named.findIndex(([other]) => other === name) === place),
  );
}

function idsIn(
  cells: readonly string[],
  { profile }: LeadLayout,
): PersonRef | { reason: string; message: string } {
  const addresses = profile.flatMap(({ index, takesBareIds }) => {
    const cell = cells[index];
    if (!cell) return [];
    return takesBareIds || looksLikeAddress(cell)
      ? parseAddress(cell)
      : { kind: 'refused' as const, message: 'This is not a LinkedIn address.' };
  });
  const ids: PersonRef = Object.assign({}, ...addresses.filter(({ kind }) => kind === 'person').reverse());
  const [first] = addresses;
  if (ids.publicId || ids.memberId || ids.salesNavId)
    return { publicId: ids.publicId, memberId: ids.memberId, salesNavId: ids.salesNavId };
  if (!first)
    return {
      reason: 'no_profile',
      message: 'It has no profile address, and a profile is never guessed from a name.',
    };
  return first.kind === 'refused'
    ? { reason: 'invalid_profile', message: first.message }
    : { reason: 'not_a_person', message: "The address is a company's." };
}

function factsIn(
  cells: readonly string[],
  { roles }: LeadLayout,
  fields: ReadonlyMap<string, number>,
): LeadFacts {
  const all = (role: ColumnRole): string[] =>
    (roles[role] ?? []).flatMap((index) => cells[index]?.slice(0, LONGEST_NAME).toWellFormed() || []);
  const one = (role: ColumnRole): string | null => all(role)[0] ?? null;
  const companies = all('companyAddress').map((cell) =>
    parseAddress(looksLikeAddress(cell) ? cell : `linkedin.com/company/${cell}`),
  );
  const { companySlug, companyId }: LeadDetails = Object.assign(
    {},
    ...companies.filter(({ kind }) => kind === 'company'),
  );
  const day = one('connectedOn');
  const connectedOn =
    day &&
    (/^\d{4}-\d\d-\d\d$/.test(day)
      ? day
      : DateTime.fromFormat(day, 'd LLL yyyy', { locale: 'en', zone: 'utc' }).toISODate());
  const names = roles.firstName?.length
    ? { firstName: one('firstName'), lastName: one('lastName') }
    : splitName(one('fullName')?.includes(',') ? null : one('fullName'));
  return {
    ...names,
    company: one('company'),
    title: one('title'),
    details: {
      email: one('email') ?? undefined,
      companySlug,
      companyId,
      connectedOn: connectedOn || undefined,
    },
    fields: Object.fromEntries(
      [...fields].flatMap(([name, index]) => (cells[index] ? [[name, cells[index]]] : [])),
    ),
  };
}

/** With no header, every address on a line counts. Two different kinds of id are one person's. */
function pastedRows(row: number, cells: readonly string[], lead: LeadFacts): LeadRow[] {
  const words = cells.flatMap((cell) => cell.split(/\s+/));
  const people = words.filter(isPersonAddress).flatMap((word) => personAt(word) ?? []);
  if (people.length === 0) {
    const index = Math.max(0, words.findIndex(looksLikeAddress));
    return [
      {
        row,
        ...(idsIn(words, { skip: 0, header: [], roles: {}, profile: [{ index, takesBareIds: false }] }) as {
          reason: string;
          message: string;
        }),
      },
    ];
  }
  const merged: PersonRef = Object.assign({}, ...people);
  return (Object.keys(merged).length === people.length ? [merged] : people).map((ids) => ({
    row,
    ids,
    lead,
  }));
}

/** The names of a file's template fields, and its rows as leads or as reasons why not. */
export async function readLeads({
  tables,
}: OpenedFile): Promise<{ fields: string[]; rows: AsyncGenerator<LeadRow> }> {
  for (const table of tables) {
    const layout = surveyLeads(await firstRows(table));
    if (!layout) continue;
    const fields = fieldColumns(layout);
    const rows = async function* (): AsyncGenerator<LeadRow> {
      let row = -layout.skip;
      for await (const cells of table()) {
        if (++row < 1) continue;
        if (!cells.some(Boolean)) yield { row, reason: 'blank', message: 'The row is blank.' };
        else if (layout.skip === 0) yield* pastedRows(row, cells, factsIn([], layout, fields));
        else {
          const ids = idsIn(cells, layout);
          const card = {
            headline: cells[layout.roles.headline?.[0] ?? -1],
            location: cells[layout.roles.location?.[0] ?? -1],
          };
          yield 'reason' in ids ? { row, ...ids } : { row, ids, card, lead: factsIn(cells, layout, fields) };
        }
      }
    };
    return { fields: [...fields.keys()], rows: rows() };
  }
  throw new AndanteError(
    'no_profile_column',
    'No column holds LinkedIn profile addresses, and a profile is never guessed from a name.',
    'Add a column with addresses such as https://www.linkedin.com/in/someone.',
  );
}
