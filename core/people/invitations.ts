import { type SqlBool, sql } from 'kysely';
import { type Account, updateAccount } from '../accounts/store/accounts.js';
import type { Direction, Invitation, InvitationState } from '../inbox/messaging.js';
import type { Tx } from '../store/store.js';
import { MINUTE } from '../time.js';
import type { Degree, Profile } from './person.js';
import { withoutErased } from './store/erased.js';
import type { NewInvitation, Which } from './store/invitations.js';
import { findInvitation, findUnsettled } from './store/invitations.js';

async function countPending(tx: Tx, account: Account): Promise<void> {
  const { stored } = await tx.db
    .selectFrom('invitations')
    .select(({ fn }) => fn.countAll<number>().as('stored'))
    .where((where) => where.and({ accountId: account.id, direction: 'out' }))
    .where('state', '=', sql.lit('pending' as const))
    .executeTakeFirstOrThrow();
  const count = stored + account.pendingToErased;
  if (count < account.pendingInvitations)
    tx.announce({ type: 'pending_invitations', memberKey: account.memberKey });
  if (count !== account.pendingInvitations) updateAccount(tx, account, { pendingInvitations: count });
}

/** Before someone's rows go. LinkedIn still counts a pending invitation to them. */
export async function keepCountingPending(
  tx: Tx,
  accounts: readonly Account[],
  personId: string,
): Promise<void> {
  for (const account of accounts) {
    const invitation = await findInvitation(tx.db, { accountId: account.id, personId, direction: 'out' });
    if (invitation?.state === 'pending')
      updateAccount(tx, account, { pendingToErased: account.pendingToErased + 1 });
  }
}

/** A list that lags behind cannot reopen an invitation known to be accepted, withdrawn or ignored. */
export async function savePendingInvitations(
  tx: Tx,
  account: Account,
  invitations: readonly NewInvitation[],
): Promise<void> {
  const rows = new Map(
    invitations.map((one) => [one.personId, { ...one, accountId: account.id, state: 'pending' as const }]),
  );
  if (rows.size === 0) return;
  await tx.db
    .insertInto('invitations')
    .values([...rows.values()])
    .onConflict((conflict) =>
      conflict
        .columns(['personId', 'accountId', 'direction'])
        .doUpdateSet({
          state: 'pending',
          settledAt: null,
          linkedinId: sql`excluded.linkedin_id`,
          note: sql`excluded.note`,
          sentAt: sql`excluded.sent_at`,
          wasListed: sql`excluded.was_listed`,
        })
        .where(
          sql<SqlBool>`invitations.state = 'closed' or (invitations.state = 'pending' and excluded.was_listed and not invitations.was_listed) or invitations.linkedin_id is distinct from excluded.linkedin_id`,
        ),
    )
    .execute();
  await countPending(tx, account);
}

/** A reading of all pending invitations of one direction, begun at `readAt`. */
export interface WholeList {
  direction: Direction;
  invitations: readonly Invitation[];
  readAt: number;
}

/** Closes those that the list no longer shows. One that it has never shown may only be late, for as long as a write may be. */
export async function closeUnlistedInvitations(
  tx: Tx,
  account: Account,
  { direction, invitations, readAt }: WholeList,
): Promise<void> {
  const lateSince = new Date(readAt - account.pace.confirmMinutes * MINUTE);
  const closed = await tx.db
    .updateTable('invitations')
    .set({ state: 'closed', settledAt: tx.now })
    .where((where) => where.and({ accountId: account.id, direction, state: 'pending' }))
    .where(
      sql<SqlBool>`sent_at < case when was_listed then ${new Date(readAt)}::timestamptz else ${lateSince} end`,
    )
    .where(sql<SqlBool>`coalesce(linkedin_id, '') <> all(${invitations.map(({ id }) => id)})`)
    .where(
      sql<SqlBool>`not exists (select from people where id = person_id and member_id = any(${invitations.map(({ person }) => person.memberId)}))`,
    )
    .returning('personId')
    .execute();
  if (direction === 'in') return;
  const invited = invitations.map(({ person }) => person);
  const pendingToErased = invited.length - (await withoutErased(tx.db, account.tenantId, invited)).length;
  if (pendingToErased !== account.pendingToErased) updateAccount(tx, account, { pendingToErased });
  await countPending(tx, account);
  if (closed.length === 0) return;
  tx.announce({
    type: 'invitations',
    personIds: closed.map(({ personId }) => personId),
    accountId: account.id,
  });
}

/** Once all of the sent list is stored. What was sent just before it was read may not have shown yet. */
export async function noteSentListRead(tx: Tx, account: Account, readAt: number): Promise<void> {
  const shownUpTo = Math.max(
    readAt - account.pace.confirmMinutes * MINUTE,
    Number(account.sentInvitationsReadAt),
  );
  updateAccount(tx, account, { sentInvitationsReadAt: new Date(shownUpTo) });
  tx.announce({ type: 'pending_invitations', memberKey: account.memberKey });
}

/** Any reading that shows someone to be a connection settles the invitation to them. */
export async function settleByDegrees(
  tx: Tx,
  account: Account,
  degrees: ReadonlyMap<string, Degree>,
  connectedAt: ReadonlyMap<string, Date> = new Map(),
): Promise<void> {
  const connected = [...degrees].flatMap(([personId, degree]) => (degree === 1 ? personId : []));
  if (connected.length === 0) return;
  for (const which of await findUnsettled(tx.db, account.id, connected))
    await settleInvitation(tx, account, which, 'accepted', connectedAt.get(which.personId));
}

/** A profile also tells whether an invitation to them is pending. */
export async function settleByProfile(
  tx: Tx,
  account: Account,
  personId: string,
  { degree, invitationPending }: Profile,
): Promise<void> {
  if (degree === 1 || invitationPending === null) return;
  const which = { personId, direction: 'out' } as const;
  const stored = await findInvitation(tx.db, { ...which, accountId: account.id });
  const mayBeLate =
    !stored?.wasListed && tx.now.getTime() - Number(stored?.sentAt) < account.pace.confirmMinutes * MINUTE;
  if (stored?.state === 'pending' && !invitationPending && !mayBeLate)
    await settleInvitation(tx, account, which, 'closed');
  if (stored?.state === 'closed' && invitationPending) await settleInvitation(tx, account, which, 'pending');
}

/**
 * Returns whether there was such an invitation. Without LinkedIn's own time, it is settled as of now. That can only be too late, so
 * an earlier time replaces it.
 */
export async function settleInvitation(
  tx: Tx,
  account: Account,
  which: Which,
  state: InvitationState,
  linkedInsTime?: Date,
): Promise<boolean> {
  const at = linkedInsTime && linkedInsTime < tx.now ? linkedInsTime : tx.now;
  const { numUpdatedRows } = await tx.db
    .updateTable('invitations')
    .set({
      state,
      settledAt: sql`case when state = ${state} and settled_at > ${at} is not true then settled_at else ${at} end`,
    })
    .where((where) => where.and({ ...which, accountId: account.id }))
    .executeTakeFirst();
  if (which.direction === 'out') await countPending(tx, account);
  if (state === 'accepted') await tx.hooks.invitationAccepted(tx, account.id, which.personId, at);
  else if (which.direction === 'out' && numUpdatedRows > 0n)
    tx.announce({ type: 'invitations', personIds: [which.personId], accountId: account.id });
  return numUpdatedRows > 0n;
}
