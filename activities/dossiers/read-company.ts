import { type Company, type CompanyRef, domainOf } from '../../core/companies/company.js';
import {
  certainMatch,
  firstWordOf,
  hasName,
  notIdentified,
  searchesFor,
} from '../../core/companies/identify.js';
import type { Choice } from '../../core/errors.js';
import type { LinkedIn } from '../../linkedin/provider.js';

/** Only a company's page shows its website, and each page is one more request. */
const MOST_PAGES_FOR_A_WEBSITE = 4;

async function suggestionsFor(linkedin: LinkedIn, name: string): Promise<Choice[]> {
  const found = new Map<string, Choice>();
  const searches = searchesFor(name);
  for (const keywords of searches) {
    const matches = await linkedin.typeahead('company', keywords);
    for (const match of matches) found.set(match.id, match);
    if (matches.some((match) => hasName(match, name))) break;
  }
  const word = firstWordOf(name);
  if (found.size > 0 || !word || searches.includes(word)) return [...found.values()];
  return linkedin.typeahead('company', word);
}

async function companyNamed(linkedin: LinkedIn, companyName: string): Promise<Company> {
  const suggestions = await suggestionsFor(linkedin, companyName);
  const match = certainMatch(companyName, suggestions);
  const company = match && (await linkedin.company({ companyId: match.id }));
  if (!company) throw notIdentified({ companyName }, match ? [] : suggestions);
  return company;
}

/** LinkedIn has no search by website. The domain's name suggests some pages, and one of them must give that website. */
async function companyWithWebsite(linkedin: LinkedIn, companyWebsite: string): Promise<Company> {
  const [label = ''] = companyWebsite.split('.');
  const guessed = await linkedin.company({ companySlug: label });
  const pages = guessed ? [guessed] : [];
  const suggestions = await suggestionsFor(linkedin, label.replaceAll('-', ' '));
  const others = suggestions.filter(({ id }) => id !== guessed?.companyId);
  for (const { id } of others.slice(0, MOST_PAGES_FOR_A_WEBSITE - pages.length)) {
    const page = await linkedin.company({ companyId: id });
    if (page) pages.push(page);
  }
  const owners = pages.filter(({ website }) => domainOf(website ?? '') === companyWebsite);
  if (owners[0] && owners.length === 1) return owners[0];
  const candidates = (owners.length > 0 ? owners : pages).map(({ companyId, name, website }) => ({
    id: companyId,
    name,
    detail: website,
  }));
  throw notIdentified({ companyWebsite }, candidates);
}

export async function requireCompany(linkedin: LinkedIn, ref: CompanyRef): Promise<Company> {
  if (ref.companyWebsite) return companyWithWebsite(linkedin, ref.companyWebsite);
  if (ref.companyName) return companyNamed(linkedin, ref.companyName);
  const company = await linkedin.company(ref);
  if (company) return company;
  // One word is taken for a slug, and may have been a name.
  if (ref.companySlug) return companyNamed(linkedin, ref.companySlug);
  throw notIdentified(ref, []);
}
