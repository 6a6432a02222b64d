import type { Account } from '../accounts/store/accounts.js';
import type { Direction, Invitation } from '../inbox/messaging.js';
import type { Tx } from '../store/store.js';
import { savePendingInvitations } from './invitations.js';
import { saveCards } from './save-profile.js';
import type { Person } from './store/people.js';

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
  const rows = saved.map(({ person, invitation: { id, note, sentAt } }) => ({
    personId: person.id,
    direction,
    linkedinId: id,
    note,
    wasListed: true,
    sentAt: sentAt ? new Date(sentAt) : tx.now,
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
