import type { Selectable, Updateable } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';

export type Inbox = Selectable<Tables['inboxes']>;

export function getInbox(db: Db, accountId: string): Promise<Inbox> {
  return db.selectFrom('inboxes').selectAll().where('accountId', '=', accountId).executeTakeFirstOrThrow();
}

/** Its account's lock guards the row. */
export async function updateInbox(
  tx: Tx,
  accountId: string,
  change: Updateable<Tables['inboxes']>,
): Promise<void> {
  await tx.db.updateTable('inboxes').set(change).where('accountId', '=', accountId).execute();
}
