import type { CompanyRef } from '../companies/company.js';
import { AndanteError } from '../errors.js';
import { parseAddress } from '../people/address.js';
import { type PersonRef, profileUrl } from '../people/person.js';

type Author = { url: string; label: string } & (
  | { kind: 'person'; person: PersonRef }
  | { kind: 'company'; company: CompanyRef }
);

/** Whose posts a source reads. As everywhere else, a bare word is a person's public id, and a number is a company's id. */
export function parseAuthor(given: string): Author {
  const address = parseAddress(/^\s*\d+\s*$/.test(given) ? `urn:li:company:${given.trim()}` : given);
  if (address.kind === 'person') {
    const { kind, ...person } = address;
    return { kind, person, url: profileUrl(person), label: person.publicId ?? 'a member' };
  }
  if (address.kind === 'company') {
    const { kind, ...company } = address;
    const label = company.companySlug ?? company.companyId ?? '';
    return { kind, company, url: `https://www.linkedin.com/company/${encodeURIComponent(label)}`, label };
  }
  throw new AndanteError(
    'invalid_address',
    `The author is neither a person nor a company. ${address.message}`,
    "Copy the URL of a profile, which has /in/ in it, or of a company's page, which has /company/ in it.",
  ).at('author', "Enter the URL of a person's profile or of a company's page.");
}
