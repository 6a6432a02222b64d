import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { companyBanTestOf } from './ban-cache.js';
import { type BanTest, keysOfPerson } from './company-bans.js';
import { findBannedPeople, findEmployments, insertBans, type NewBan } from './store/do-not-contact.js';

export async function findStaff(db: Db, isBanned: BanTest, personIds: readonly string[]): Promise<string[]> {
  const people = await findEmployments(db, personIds);
  return people.filter((person) => isBanned(keysOfPerson(person))).map(({ id }) => id);
}

/** Gives the ids of the bans that are new. The leads that they hold for end at once. */
export async function addBans(tx: Tx, tenantId: string, bans: readonly NewBan[]): Promise<string[]> {
  if (bans.length === 0) return [];
  const added = await insertBans(tx, tenantId, bans);
  tx.announce({ type: 'people', personIds: added.flatMap(({ personId }) => personId ?? []) });
  tx.announce({ type: 'company_bans', tenantId, bans: added.filter(({ company }) => company) });
  return added.map(({ id }) => id);
}

export async function findBanned(
  db: Db,
  tenantId: string,
  personIds: readonly string[],
): Promise<Set<string>> {
  const people = await findBannedPeople(db, tenantId, personIds);
  const isBanned = await companyBanTestOf(db, tenantId);
  const staff = isBanned ? await findStaff(db, isBanned, personIds) : [];
  return new Set([...people, ...staff]);
}
