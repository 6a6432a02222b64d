import type { Account } from '../accounts/store/accounts.js';
import type { Direction, Invitation } from '../inbox/messaging.js';
import type { Tx } from '../store/store.js';
import { savePendingInvitations } from './invitations.js';
import { saveCards } from './save-profile.js';
import type { Person } from './store/people.js';

/** An invitation's id begins with its time, which serves where LinkedIn gives none. */
export function sentTimeOf({ id, sentAt }: Invitation): number {
  return sentAt ?? Number(BigInt(id) >> 22n);
}

export async function saveListedInvitations(
  tx: Tx,
  account: Account,
  direction: Direction,
  listed: readonly Invitation[],
): Promise<{ invitation: Invitation; person: Person }[]> {
  const people = await saveCards(
    tx,
    account,
    listed.map((invitation) => ({ ...invitation.person, invitation })),
  );
  const saved = people.map(({ person, seen }) => ({ person, invitation: seen.invitation }));
  const rows = saved.map(({ person, invitation }) => ({
    personId: person.id,
    direction,
    linkedinId: invitation.id,
    note: invitation.note,
    wasListed: true,
    sentAt: new Date(invitation.sentAt ?? Math.min(sentTimeOf(invitation), tx.now.getTime())),
  }));
  await savePendingInvitations(tx, account, rows);
  if (direction === 'out')
    await tx.hooks.sentInvitationsListed(
      tx,
      account.id,
      new Map(rows.map((row) => [row.personId, row.linkedinId])),
    );
  return saved;
}
