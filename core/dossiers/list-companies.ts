import { type CompanyRef, companyRefIn } from '../companies/company.js';
import { AndanteError } from '../errors.js';
import { bySeq, pagesOf } from '../files/tabular.js';
import type { Db } from '../store/database.js';
import { nameKey } from '../text.js';
import { cleanCompany } from '../wording/company.js';
import { companyInHeadline } from '../wording/headline.js';
import { withoutLegalForm } from '../wording/legal-form.js';
import { mainPosition } from '../wording/main-position.js';
import { MOST_COMPANIES } from './create.js';
import { type Employment, listEmployments } from './store/employers.js';

interface Employer {
  ref: CompanyRef;
  name: string;
}

const keyOf = (name: string | null | undefined): string => nameKey(cleanCompany(name) ?? '');

/** What the row says comes before the profile and the headline. An id is preferred to a name, since it leaves no doubt. */
function employerOf({ company, details, headline, positions }: Employment): Employer | undefined {
  const { companyId, companySlug } = details;
  if (companyId ?? companySlug)
    return { ref: { companyId, companySlug }, name: company ?? companySlug ?? companyId ?? '' };
  const position = company
    ? positions?.find(({ current, companyName }) => current && keyOf(companyName) === keyOf(company))
    : mainPosition({ headline, positions: positions ?? [] });
  const name = company ?? position?.companyName ?? companyInHeadline(headline) ?? '';
  const ref = companyRefIn(name);
  if (ref?.companyWebsite || /linkedin\.com/i.test(name)) return ref && { ref, name };
  if (!ref || !cleanCompany(name)) return undefined;
  return { ref: position?.companyId ? { companyId: position.companyId } : { companyName: name }, name };
}

interface Keyed extends Employer {
  key: string;
  bareKey: string;
}

/** Two rows that differ only in that one leaves out the legal form name the same company. */
function isSame(first: Keyed, second: Keyed): boolean {
  for (const id of ['companyId', 'companySlug'] as const)
    if (first.ref[id] && second.ref[id]) return first.ref[id] === second.ref[id];
  return first.key === second.key || first.key === second.bareKey || first.bareKey === second.key;
}

/** A page, or a name with its legal form, takes the place of a vaguer name, which would also hide that company's namesakes. */
function isMoreExact({ ref, name, key }: Keyed, known: Keyed): boolean {
  if (!known.ref.companyName) return false;
  return (
    Boolean(ref.companyId ?? ref.companySlug) ||
    (key !== known.key && nameKey(withoutLegalForm(name)) === known.key)
  );
}

/** The companies of a list's rows, each once, in the order of the list. */
export async function companiesOfList(
  db: Db,
  listId: string,
): Promise<{ companies: Employer[]; rowsWithoutCompany: number }> {
  const companies: Keyed[] = [];
  const met = new Set<string>();
  let rowsWithoutCompany = 0;
  for await (const rows of pagesOf((page) => listEmployments(db, listId, bySeq(page))))
    for (const employer of rows.map(employerOf)) {
      if (!employer) rowsWithoutCompany++;
      if (!employer || met.has(JSON.stringify(employer))) continue;
      met.add(JSON.stringify(employer));
      const keyed = { ...employer, key: nameKey(employer.name), bareKey: keyOf(employer.name) };
      const known = companies.find((one) => isSame(one, keyed));
      if (!known) companies.push(keyed);
      else if (isMoreExact(keyed, known)) Object.assign(known, keyed);
      if (companies.length > MOST_COMPANIES)
        throw new AndanteError(
          'too_large',
          `This list has more than ${MOST_COMPANIES} companies, which is the limit for one request.`,
          'Split the list, or give the companies that matter most.',
        ).at('listId');
    }
  if (companies.length === 0)
    throw new AndanteError(
      'invalid_request',
      'No row of this list names a company.',
      'Import it with a company column, or read its profiles first.',
    ).at('listId');
  return { companies, rowsWithoutCompany };
}
