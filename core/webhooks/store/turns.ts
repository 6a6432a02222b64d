import type { Secret } from '../../secret.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import { hashOf } from '../../tenants/store/api-keys.js';
import { nextTurn, type Turn } from '../turns.js';

/** By the URL, which several webhooks and tenants may share. */
export async function askForTurn(tx: Tx, url: Secret, gapMs: number): Promise<Turn> {
  const urlHash = hashOf(url);
  const row = await tx.db
    .insertInto('hookTurns')
    .values({ urlHash, freeAt: tx.now, bookedUntil: tx.now })
    .onConflict((conflict) => conflict.column('urlHash').doUpdateSet({ urlHash }))
    .returningAll()
    .executeTakeFirstOrThrow();
  const turns = { freeAt: row.freeAt.getTime(), bookedUntil: row.bookedUntil.getTime() };
  const [turn, { freeAt, bookedUntil }] = nextTurn(turns, gapMs, tx.now.getTime());
  await tx.db
    .updateTable('hookTurns')
    .set({ freeAt: new Date(freeAt), bookedUntil: new Date(bookedUntil) })
    .where('urlHash', '=', urlHash)
    .execute();
  return turn;
}

export async function deleteSpentTurns(db: Db, now: Date): Promise<void> {
  await db.deleteFrom('hookTurns').where('freeAt', '<', now).where('bookedUntil', '<', now).execute();
}
