import type { Db } from '../store/database.js';
import { keysOfBan, keysOfPerson } from './company-bans.js';
import { findPeopleMet, findPeopleNamed, readEmployments } from './store/ban-matches.js';
import type { Ban } from './store/do-not-contact.js';
import type { Person } from './store/people.js';
import { readCompany } from './typed-company.js';

// How many of a tenant's known people a ban holds for, so that one which blocks nobody is seen at once.

/** For each set of keys, counts the tenant's people who have any of them. It reads all people once, however many sets there are. */
export async function countPeopleWith(
  db: Db,
  tenantId: string,
  keySets: readonly (readonly string[])[],
): Promise<number[]> {
  const counts = keySets.map(() => 0);
  const setsByKey = new Map<string, number[]>();
  for (const [index, keys] of keySets.entries())
    for (const key of keys) setsByKey.set(key, [...(setsByKey.get(key) ?? []), index]);
  if (setsByKey.size === 0) return counts;
  for await (const person of readEmployments(db, tenantId)) {
    const matched = new Set(keysOfPerson(person).flatMap((key) => setsByKey.get(key) ?? []));
    for (const index of matched) counts[index] = (counts[index] ?? 0) + 1;
  }
  return counts;
}

export interface BanMatches {
  matches: number;
  warning: string | null;
}

async function warningAboutPerson(db: Db, { tenantId, publicId }: Person): Promise<string | null> {
  const mayBeName = publicId !== null && !/\d/.test(publicId);
  if (!mayBeName || (await findPeopleNamed(db, tenantId, publicId)).length === 0) return null;
  return `This bans only linkedin.com/in/${publicId}, and not the people with that surname. To ban one of them, add their profile URL.`;
}

function warningAboutCompany({ company, resolvedTo, needsLookup }: Ban): string | null {
  if (resolvedTo || needsLookup) return null;
  return readCompany(company ?? '').kind === 'name'
    ? 'No known person works at a company of this name yet. The entry also applies to people who are added later. If you expected a match, check its spelling, or add its LinkedIn page. Put a semicolon between two companies.'
    : "No known person works there, and no LinkedIn page was found for it. Add the company's name or its LinkedIn page.";
}

/** Gives a result for each ban, in their order. `people` has the person of each ban, by the ban's id. */
export async function findBanMatches(
  db: Db,
  tenantId: string,
  bans: readonly Ban[],
  people: ReadonlyMap<string, Person>,
): Promise<BanMatches[]> {
  const staffs = await countPeopleWith(
    db,
    tenantId,
    bans.map((ban) => (ban.company ? keysOfBan(ban) : [])),
  );
  const met = await findPeopleMet(
    db,
    [...people.values()].map(({ id }) => id),
  );
  const results: BanMatches[] = [];
  for (const [index, ban] of bans.entries()) {
    const person = people.get(ban.id);
    const matches = person ? Number(met.has(person.id)) : (staffs[index] ?? 0);
    if (matches > 0) results.push({ matches, warning: null });
    else
      results.push({
        matches,
        warning: person ? await warningAboutPerson(db, person) : warningAboutCompany(ban),
      });
  }
  return results;
}
