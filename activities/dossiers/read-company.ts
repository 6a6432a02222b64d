import { type Company, type CompanyRef, NO_SUCH_COMPANY } from '../../core/companies/company.js';
import { AndanteError } from '../../core/errors.js';
import { nameKey } from '../../core/text.js';
import type { LinkedIn } from '../../linkedin/provider.js';

const MOST_OFFERED = 5;

/** Only the one company with just this name will do, since a near miss would give plausible, wrong results. */
async function idOfName(linkedin: LinkedIn, name: string): Promise<string> {
  const matches = await linkedin.typeahead('company', name);
  const [exact, another] = matches.filter((match) => nameKey(match.name) === nameKey(name));
  if (exact && !another) return exact.id;
  if (matches.length === 0) throw NO_SUCH_COMPANY;
  const near = matches.slice(0, MOST_OFFERED);
  throw new AndanteError(
    'not_found',
    `LinkedIn has ${exact ? 'several companies' : 'no company'} of just this name.`,
    `Choose one of these: ${near.map((match) => `${match.name} (${match.id})`).join(', ')}.`,
    undefined,
    near.map(({ id, name, detail }) => ({ id, name, detail })),
  );
}

export async function requireCompany(
  linkedin: LinkedIn,
  { companyName, ...ref }: CompanyRef,
): Promise<Company> {
  const company = await linkedin.company(
    companyName ? { companyId: await idOfName(linkedin, companyName) } : ref,
  );
  if (company) return company;
  // One word is taken for a slug, and may have been a name.
  if (ref.companySlug) return requireCompany(linkedin, { companyName: ref.companySlug });
  throw NO_SUCH_COMPANY;
}
