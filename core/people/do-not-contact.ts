import { AndanteError } from '../errors.js';
import { wakeLeadsOfPeople } from '../outreach/wake-leads.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { companyKey } from '../wording/same-company.js';
import { parseAddress } from './address.js';
import { bannedCompany, banTest, pageOfBan, presentEmployers } from './company-bans.js';
import {
  findBannedPeople,
  findCompanyBans,
  findEmployments,
  insertBans,
  type NewBan,
} from './store/do-not-contact.js';

/** Counts the new ones. Leads of the banned people end at once; a company's end before their next step. */
export async function addBans(tx: Tx, tenantId: string, bans: readonly NewBan[]): Promise<number> {
  if (bans.length === 0) return 0;
  const added = await insertBans(tx, tenantId, bans);
  await wakeLeadsOfPeople(
    tx,
    added.flatMap(({ personId }) => personId ?? []),
  );
  return added.length;
}

export async function findBanned(
  db: Db,
  tenantId: string,
  personIds: readonly string[],
): Promise<Set<string>> {
  const banned = new Set(await findBannedPeople(db, tenantId, personIds));
  const bans = await findCompanyBans(db, tenantId);
  if (bans.length === 0) return banned;
  const isBanned = banTest(bans.map(bannedCompany));
  for (const person of await findEmployments(db, personIds))
    if (presentEmployers(person).some(isBanned)) banned.add(person.id);
  return banned;
}

export function companyBan(company: string): NewBan {
  const address = /linkedin\.com|^urn:/i.test(company) ? parseAddress(company) : undefined;
  const key = companyKey(
    address?.kind === 'company' ? (address.companyId ?? address.companySlug ?? '') : address ? '' : company,
  );
  if (key) return { company, companyKey: key, needsLookup: pageOfBan(company) !== undefined };
  throw new AndanteError(
    'invalid_address',
    `"${company}" is not a company's name, id or address.`,
    'Put people under `people`.',
  );
}
