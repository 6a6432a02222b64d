import type { Account } from '../accounts/store/accounts.js';
import type { Tx } from '../store/store.js';
import { savePeople } from './identity.js';
import { settleByDegrees, settleByProfile } from './invitations.js';
import type { Degree, PersonCard, Profile } from './person.js';
import { ERASED } from './store/erased.js';
import type { Person } from './store/people.js';
import { findProfile, putProfile, saveDegrees } from './store/profiles.js';

/** A section that LinkedIn left out this time does not erase the one that it gave before. */
function keepKnownSections(fresh: Profile, stored: Profile | undefined): Profile {
  if (!stored) return fresh;
  const size = (section: unknown): number =>
    Array.isArray(section) ? section.length : Number(section !== null);
  const kept = fresh.incomplete.filter((name) => size(stored[name]) > size(fresh[name]));
  return {
    ...fresh,
    contact: fresh.contact ?? stored.contact,
    followers: fresh.followers ?? stored.followers,
    connections: fresh.connections ?? stored.connections,
    ...Object.fromEntries(kept.map((name) => [name, stored[name]])),
  };
}

type Saved<Card> = { seen: Card; person: Person }[];

const knownDegrees = (saved: Saved<PersonCard>): [string, Degree][] =>
  saved.flatMap(({ seen, person }) => (seen.degree === null ? [] : [[person.id, seen.degree]]));

/** Stores a profile together with the people in its sidebar, if that was read too. */
export async function saveProfileAndSidebar(
  tx: Tx,
  account: Account,
  read: { profile: Profile; raw: unknown },
  sameAs: string | undefined,
  alsoViewed: readonly PersonCard[] | null,
): Promise<{ person: Person; sidebar: Saved<PersonCard> }> {
  const own = { ...read.profile, sameAs };
  const others = (alsoViewed ?? []).filter(({ memberId }) => memberId !== account.memberId);
  const [first, ...sidebar] = await savePeople<PersonCard>(tx, account.tenantId, [own, ...others]);
  if (first?.seen !== own) throw ERASED;
  const { person } = first;
  const stored = await findProfile(tx.db, person.id);
  const kept = alsoViewed?.filter(
    (card) => !others.includes(card) || sidebar.some(({ seen }) => seen === card),
  );
  putProfile(
    tx,
    person.id,
    { ...read, profile: keepKnownSections(read.profile, stored?.profile) },
    kept ?? null,
  );
  const degrees = new Map([...knownDegrees(sidebar), [person.id, read.profile.degree]]);
  saveDegrees(tx, account, degrees);
  // A crawl on an account that invites nobody is spared the queries.
  if (!alsoViewed || account.pendingInvitations > 0) {
    await settleByDegrees(tx, account, degrees);
    await settleByProfile(tx, account, person.id, read.profile);
  }
  return { person, sidebar };
}

export async function saveProfile(
  tx: Tx,
  account: Account,
  read: { profile: Profile; raw: unknown },
  sameAs?: string,
): Promise<Person> {
  return (await saveProfileAndSidebar(tx, account, read, sameAs, null)).person;
}

/** Stores people as a list showed them, with the degree wherever it showed one. */
export async function saveCards<Card extends PersonCard>(
  tx: Tx,
  account: Account,
  cards: readonly Card[],
): Promise<Saved<Card>> {
  const saved = await savePeople(tx, account.tenantId, cards);
  const degrees = new Map(knownDegrees(saved));
  saveDegrees(tx, account, degrees);
  await settleByDegrees(tx, account, degrees);
  return saved;
}
