import { type Selectable, type SqlBool, sql } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';

export type StoredInvitation = Selectable<Tables['invitations']>;
export type Which = Pick<StoredInvitation, 'personId' | 'direction'>;

export function findInvitation(
  db: Db,
  by: Which & { accountId: string },
): Promise<StoredInvitation | undefined> {
  return db
    .selectFrom('invitations')
    .selectAll()
    .where((where) => where.and(by))
    .executeTakeFirst();
}

export type NewInvitation = Which &
  Pick<StoredInvitation, 'linkedinId' | 'note' | 'sentAt'> & { wasListed?: boolean };

/** Invitations from the archive, whose fate it does not tell. What LinkedIn has shown comes first. */
export async function saveInvitationHistory(
  tx: Tx,
  account: Account,
  invitations: readonly NewInvitation[],
): Promise<void> {
  const oldestFirst = invitations.toSorted((first, second) => Number(first.sentAt) - Number(second.sentAt));
  const latest = new Map(
    oldestFirst.map((one) => [
      `${one.personId} ${one.direction}`,
      { ...one, accountId: account.id, state: 'closed' as const },
    ]),
  );
  if (latest.size === 0) return;
  await tx.db
    .insertInto('invitations')
    .values([...latest.values()])
    .onConflict((conflict) =>
      conflict
        .columns(['personId', 'accountId', 'direction'])
        .doUpdateSet({ note: sql`excluded.note`, sentAt: sql`excluded.sent_at` })
        .where(sql<SqlBool>`invitations.state = 'closed' and invitations.sent_at < excluded.sent_at`),
    )
    .execute();
}

export function findInvitationsOf(db: Db, personId: string): Promise<StoredInvitation[]> {
  return db
    .selectFrom('invitations')
    .selectAll()
    .where('personId', '=', personId)
    .orderBy('sentAt')
    .execute();
}

export async function findUnsettled(
  db: Db,
  accountId: string,
  personIds: readonly string[],
): Promise<Which[]> {
  const { rows } = await sql<Which>`
    select person_id, direction from invitations
    where person_id = any(${personIds}) and account_id = ${accountId} and (state = 'pending' or state = 'closed' and settled_at is not null)`.execute(
    db,
  );
  return rows;
}
