import { type SqlBool, sql } from 'kysely';
import { type Account, updateAccount } from '../accounts/store/accounts.js';
import type { Direction, Invitation, InvitationState } from '../inbox/messaging.js';
import { wakeJobsOf } from '../jobs/wake.js';
import { tellLeadsOfAcceptance } from '../outreach/lead-news.js';
import type { Tx } from '../store/store.js';
import { HOUR } from '../time.js';
import { saveCards } from './save-profile.js';
import type { NewInvitation, Which } from './store/invitations.js';
import type { Person } from './store/people.js';

async function countPending(tx: Tx, account: Account): Promise<void> {
  const { count } = await tx.db
    .selectFrom('invitations')
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .where((where) => where.and({ accountId: account.id, direction: 'out' }))
    .where('state', '=', sql.lit('pending' as const))
    .executeTakeFirstOrThrow();
  if (count < account.pendingInvitations) await wakeJobsOf(tx, account, ['pending_cap']);
  if (count !== account.pendingInvitations) updateAccount(tx, account, { pendingInvitations: count });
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
        })
        .where(
          sql<SqlBool>`invitations.state = 'closed' or invitations.linkedin_id is distinct from excluded.linkedin_id`,
        ),
    )
    .execute();
  await countPending(tx, account);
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
  const rows = saved.map(({ person, invitation: { id, note, sentAt } }) => ({
    personId: person.id,
    direction,
    linkedinId: id,
    note,
    sentAt: sentAt ? new Date(sentAt) : tx.now,
  }));
  await savePendingInvitations(tx, account, rows);
  return saved;
}

/** Those that a whole list no longer shows are closed. The very newest may only be late in showing. */
export async function closeUnlistedInvitations(
  tx: Tx,
  account: Account,
  listedIds: readonly string[],
): Promise<void> {
  await tx.db
    .updateTable('invitations')
    .set({ state: 'closed', settledAt: tx.now })
    .where((where) => where.and({ accountId: account.id, direction: 'out', state: 'pending' }))
    .where('sentAt', '<', new Date(tx.now.getTime() - HOUR))
    .where(sql<SqlBool>`coalesce(linkedin_id, '') <> all(${listedIds})`)
    .execute();
  await countPending(tx, account);
}

/** Says whether there was such an invitation. */
export async function settleInvitation(
  tx: Tx,
  account: Account,
  which: Which,
  state: InvitationState,
): Promise<boolean> {
  const { numUpdatedRows } = await tx.db
    .updateTable('invitations')
    .set({ state, settledAt: sql`case when state = ${state} then settled_at else ${tx.now} end` })
    .where((where) => where.and({ ...which, accountId: account.id }))
    .executeTakeFirst();
  if (which.direction === 'out') await countPending(tx, account);
  if (state === 'accepted') await tellLeadsOfAcceptance(tx, account.id, which.personId);
  return numUpdatedRows > 0n;
}
