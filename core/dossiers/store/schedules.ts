import type { Selectable } from 'kysely';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';

export type DossierSchedule = Selectable<Tables['dossierSchedules']>;

export function listSchedules(
  db: Db,
  { accountIds, ...by }: Partial<Reach> & { id?: string },
  page: PageQuery,
): Promise<Page<DossierSchedule>> {
  return readPage(
    db
      .selectFrom('dossierSchedules')
      .selectAll()
      .where((where) => where.and(by))
      .where(isOfAccounts('accountId', accountIds)),
    page,
  );
}

/** A schedule is paused in Temporal. This copy lets one that Temporal has lost come back paused. */
export async function notePause(db: Db, id: string, isPaused: boolean): Promise<void> {
  await db.updateTable('dossierSchedules').set({ isPaused }).where('id', '=', id).execute();
}
