import type { Account } from '../accounts/store/accounts.js';
import type { Tx } from '../store/store.js';
import { savePeople } from './identity.js';
import { settleByDegrees, settleByProfile } from './invitations.js';
import { keepKnown } from './keep-known.js';
import type { Degree, PersonCard, Profile } from './person.js';
import { ErasedPersonSeen } from './store/erased.js';
import type { Person } from './store/people.js';
import { findProfile, putProfile, saveDegrees } from './store/profiles.js';

/** A sidebar gives no member id. */
export function isOwner(
  account: Account,
  { memberId, publicId }: Pick<PersonCard, 'memberId' | 'publicId'>,
): boolean {
  return memberId ? memberId === account.memberId : publicId === account.publicId;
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
  const others = (alsoViewed ?? []).filter((card) => !isOwner(account, card));
  const [first, ...sidebar] = await savePeople<PersonCard>(tx, account.tenantId, [own, ...others]);
  if (first?.seen !== own) throw new ErasedPersonSeen(account.tenantId, own);
  const { person } = first;
  const stored = await findProfile(tx.db, person.id);
  const kept = alsoViewed?.filter(
    (card) => !others.includes(card) || sidebar.some(({ seen }) => seen === card),
  );
  const degrees = new Map([...knownDegrees(sidebar), [person.id, read.profile.degree]]);
  const profile = keepKnown(read.profile, stored?.profile);
  await putProfile(tx, person.id, { ...read, profile }, kept ?? null, { account, degrees });
  if (stored) await tx.hooks.profileReplaced(tx, account, person.id, stored.profile, profile);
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
export async function saveCards<Card extends PersonCard & { connectedAt?: number }>(
  tx: Tx,
  account: Account,
  cards: readonly Card[],
): Promise<Saved<Card>> {
  const saved = await savePeople(tx, account.tenantId, cards);
  const degrees = new Map(knownDegrees(saved));
  await saveDegrees(tx, account, degrees);
  const times = saved.flatMap(({ seen, person }) =>
    seen.connectedAt ? [[person.id, new Date(seen.connectedAt)] as const] : [],
  );
  await settleByDegrees(tx, account, degrees, new Map(times));
  return saved;
}
