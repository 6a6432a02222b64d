import { type Selectable, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';

export type SavedReply = Selectable<Tables['savedReplies']>;
type Key = Pick<SavedReply, 'tenantId' | 'id'>;

export function listSavedReplies(db: Db, tenantId: string): Promise<SavedReply[]> {
  return db
    .selectFrom('savedReplies')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .orderBy(sql`lower(name), seq`)
    .execute();
}

export function findSavedReply(db: Db, key: Key): Promise<SavedReply | undefined> {
  return db
    .selectFrom('savedReplies')
    .selectAll()
    .where((where) => where.and(key))
    .executeTakeFirst();
}

export function lockSavedReply(tx: Tx, id: string): Promise<SavedReply | undefined> {
  return tx.db.selectFrom('savedReplies').selectAll().where('id', '=', id).forUpdate().executeTakeFirst();
}

export async function insertSavedReply(tx: Tx, reply: Omit<SavedReply, 'seq' | 'createdAt'>): Promise<void> {
  await tx.db
    .insertInto('savedReplies')
    .values({ ...reply, createdAt: tx.now })
    .execute();
}

export async function updateSavedReply(
  db: Db,
  { id }: Key,
  change: Partial<Pick<SavedReply, 'name' | 'text'>>,
): Promise<void> {
  await db
    .updateTable('savedReplies')
    .set({ ...change, id })
    .where('id', '=', id)
    .execute();
}

export async function deleteSavedReply(db: Db, { id }: Key): Promise<void> {
  await db.deleteFrom('savedReplies').where('id', '=', id).execute();
}
