import type { Insertable, Selectable } from 'kysely';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';

export type Limit = Selectable<Tables['accountLimits']>;

export function lockLimit(
  tx: Tx,
  by: Pick<Limit, 'id'> | Pick<Limit, 'accountId' | 'reason'>,
): Promise<Limit | undefined> {
  return tx.db
    .selectFrom('accountLimits')
    .selectAll()
    .where((where) => where.and(by))
    .forUpdate()
    .executeTakeFirst();
}

/** Says whether the limit is new. If the account already has one for this reason, that takes the new end. */
export async function saveLimit(tx: Tx, limit: Insertable<Tables['accountLimits']>): Promise<boolean> {
  const { id } = await tx.db
    .insertInto('accountLimits')
    .values(limit)
    .onConflict((conflict) =>
      conflict.columns(['accountId', 'reason']).doUpdateSet({ until: limit.until, message: limit.message }),
    )
    .returning('id')
    .executeTakeFirstOrThrow();
  return id === limit.id;
}

export async function deleteLimit(tx: Tx, id: string): Promise<void> {
  await tx.db.deleteFrom('accountLimits').where('id', '=', id).execute();
}

export function listLimits(db: Db, page: PageQuery): Promise<Page<Limit>> {
  return readPage(db.selectFrom('accountLimits').selectAll(), page);
}
