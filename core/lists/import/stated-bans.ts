import type { Row } from '../../files/row.js';
import { emailIn } from '../../people/typed-bans.js';
import { readCompany } from '../../people/typed-company.js';
import { isBlank } from '../../wording/non-values.js';
import type { LeadLayout } from './columns.js';
import { type ColumnRole, namesOwnProfile, namesWebsite, roleNamedBy } from './roles.js';
import type { Sheet } from './sheets.js';

/** Whom a row of a do-not-contact file names without a profile URL. */
export type StatedBan = { email: string } | { companies: string[] };

const LONGEST_CELL = 500;

function websiteColumns({ header }: LeadLayout): number[] {
  return header.flatMap((name, index) => (namesWebsite(name) ? index : []));
}

export function hasBanColumns(layout: LeadLayout): boolean {
  const { email, company, companyAddress } = layout.roles;
  return [email, company, companyAddress, websiteColumns(layout)].some((columns) => columns?.length);
}

const isPage = (text: string): boolean => readCompany(text).kind === 'page';
const isPageOrWebsite = (text: string): boolean => ['page', 'website'].includes(readCompany(text).kind);

/** A company is banned only by a row that names no person, since a person's row gives their employer too. */
export function statedBan({ cells }: Row, layout: LeadLayout): StatedBan | undefined {
  const valuesAt = (columns: readonly number[]): string[] =>
    columns
      .map((index) => cells[index]?.toWellFormed() ?? '')
      .filter((cell) => cell && cell.length <= LONGEST_CELL && !isBlank(cell));
  const valuesOf = (...roles: ColumnRole[]): string[] =>
    valuesAt(roles.flatMap((role) => layout.roles[role] ?? []));
  const ids = valuesAt(
    layout.header.length > 0 ? layout.profile.map(({ index }) => index) : [...cells.keys()],
  );
  const contacts = [...ids, ...valuesOf('email')];

  const email = contacts.find(emailIn);
  if (email) return { email };
  if (valuesOf('firstName', 'lastName', 'title', 'headline').length > 0) return undefined;
  // A column that is called "Name" holds a company's name if the row's own URL is a company's page.
  if (ids.length > 0 && ids.every(isPage)) return { companies: ids };
  if (valuesOf('fullName').length > 0 || !contacts.every(isPageOrWebsite)) return undefined;
  const named = [...contacts, ...valuesOf('company'), ...valuesOf('companyAddress').filter(isPage)];
  const companies = named.length > 0 ? named : valuesAt(websiteColumns(layout));
  return companies.length > 0 ? { companies } : undefined;
}

const NO_HEADER: LeadLayout = {
  hasProfiles: true,
  chosenNames: {},
  skip: 0,
  header: [],
  profile: [],
  roles: {},
};

/** A plain list may begin with emails or companies' URLs, which the survey takes for a title and a header. */
export function withoutFalseHeader(sheet: Sheet): Sheet {
  const { header, chosenNames, skip } = sheet.layout;
  const isKnown = (name: string): boolean => namesOwnProfile(name) || roleNamedBy(name) !== undefined;
  const isHeader = header.some(isKnown) || hasBanColumns(sheet.layout) || Object.keys(chosenNames).length > 0;
  const isList = !isHeader && sheet.start.slice(0, skip).some((row) => statedBan(row, NO_HEADER));
  return isList ? { ...sheet, layout: NO_HEADER } : sheet;
}
