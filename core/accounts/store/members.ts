import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import type { Account } from './accounts.js';

type Carried = Pick<Account, 'rhythm' | 'rests' | 'lastActionAt'>;

export async function noteDeparture(
  tx: Tx,
  { memberKey, rhythm, rests, lastActionAt }: Account,
): Promise<void> {
  const columns = {
    rhythm: JSON.stringify(rhythm),
    rests: JSON.stringify(rests),
    lastActionAt,
    departedAt: tx.now,
  };
  await tx.db
    .insertInto('departedMembers')
    .values({ memberKey, ...columns })
    .onConflict((conflict) => conflict.column('memberKey').doUpdateSet(columns))
    .execute();
}

/** The gaps that a member's deleted account left, and the rests that any of their accounts is on. */
export async function findCarried(db: Db, memberKey: string): Promise<Partial<Carried>> {
  const departed = await db
    .selectFrom('departedMembers')
    .select(['rhythm', 'rests', 'lastActionAt'])
    .where('memberKey', '=', memberKey)
    .executeTakeFirst();
  const twin = await db
    .selectFrom('accounts')
    .select('rests')
    .where('memberKey', '=', memberKey)
    .executeTakeFirst();
  return { ...departed, ...twin };
}

/** Puts the member's accounts in other tenants on the same rests, and gives them. */
export function restMember(tx: Tx, { id, memberKey, rests }: Account): Promise<Account[]> {
  return tx.db
    .updateTable('accounts')
    .set({ rests: sql`rests || ${JSON.stringify(rests)}::jsonb` })
    .where('memberKey', '=', memberKey)
    .where('id', '<>', id)
    .returningAll()
    .execute();
}
