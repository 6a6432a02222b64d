import { cleanCompany } from './company.js';
import { fullName } from './full-name.js';
import { rolesIn } from './headline.js';
import { employerOf, mainPosition } from './main-position.js';
import { mayBeSameCompany } from './same-company.js';
import { compareNames } from './same-person.js';
import { type Addressee, inWords, listedCompany, positionAtListedCompany, trustedSource } from './values.js';

export interface Mismatch {
  reason: 'name_mismatch' | 'company_mismatch';
  message: string;
}

/** The row's address may be somebody else's. */
export function nameMismatch(addressee: Addressee): Mismatch | undefined {
  const { facts, profile } = addressee;
  if (
    !profile ||
    trustedSource(addressee, 'name') !== 'neither' ||
    compareNames(facts, profile) !== 'different'
  )
    return undefined;
  return {
    reason: 'name_mismatch',
    message: `The list says ${fullName(facts)}, but that profile belongs to ${fullName(profile)}.`,
  };
}

/** What the profile says in place of the list's company. Nothing if it agrees, or cannot tell. */
function contradiction(addressee: Addressee): string | undefined {
  const { facts, profile } = addressee;
  if (!profile || positionAtListedCompany(addressee)) return undefined;
  const present = mainPosition(profile)?.companyName;
  if (present) return `the profile's current job is at ${present}`;
  const listed = listedCompany(facts);
  if (profile.positions.some((position) => mayBeSameCompany(listed, employerOf(position))))
    return 'the profile says that they have left';
  const employers = rolesIn(profile.headline).flatMap(({ employer }) =>
    cleanCompany(employer) ? employer : [],
  );
  return employers.length > 0 && !mayBeSameCompany(listed, { names: employers })
    ? `the profile's headline says ${employers[0]}`
    : undefined;
}

/** They may have changed jobs since the list was made. */
export function companyMismatch(addressee: Addressee): Mismatch | undefined {
  const { company } = addressee.facts;
  const said =
    trustedSource(addressee, 'job') === 'neither' &&
    cleanCompany(inWords(company)) &&
    contradiction(addressee);
  return said ? { reason: 'company_mismatch', message: `The list says ${company}, but ${said}.` } : undefined;
}
