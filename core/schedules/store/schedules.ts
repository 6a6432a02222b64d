import { type Insertable, type Selectable, type SqlBool, sql, type Updateable } from 'kysely';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';
import type { ScheduleType } from '../schedule.js';

export type Schedule = Selectable<Tables['schedules']>;
export type ScheduleChange = Updateable<Tables['schedules']>;

export function insertSchedule(tx: Tx, schedule: Insertable<Tables['schedules']>): Promise<Schedule> {
  return tx.db.insertInto('schedules').values(schedule).returningAll().executeTakeFirstOrThrow();
}

export function findSchedule(
  db: Db,
  by: Partial<Pick<Schedule, 'tenantId' | 'type'>> & ({ id: string } | { temporalId: string }),
): Promise<Schedule | undefined> {
  return db
    .selectFrom('schedules')
    .selectAll()
    .where((where) => where.and(by))
    .executeTakeFirst();
}

export function lockSchedule(tx: Tx, id: string): Promise<Schedule | undefined> {
  return tx.db.selectFrom('schedules').selectAll().where('id', '=', id).forNoKeyUpdate().executeTakeFirst();
}

/** Locks the schedules that work with an account, or that fill or read a list. */
export function lockSchedulesUsing(tx: Tx, accountOrListId: string): Promise<Schedule[]> {
  return tx.db
    .selectFrom('schedules')
    .selectAll()
    .where(sql<SqlBool>`${accountOrListId} in (account_id, fills_list_id, reads_list_id)`)
    .orderBy('seq')
    .forNoKeyUpdate()
    .execute();
}

export function listSchedules(
  db: Db,
  { accountIds, listId, ...by }: Partial<Reach> & { type?: ScheduleType; listId?: string },
  page: PageQuery,
): Promise<Page<Schedule>> {
  const query = db
    .selectFrom('schedules')
    .selectAll()
    .where((where) => where.and(by))
    .where(isOfAccounts('accountId', accountIds))
    .where(listId ? sql<SqlBool>`${listId} in (fills_list_id, reads_list_id)` : sql<SqlBool>`true`);
  return readPage(query, page);
}

export async function countSchedules(db: Db, tenantId: string): Promise<number> {
  const { count } = await db
    .selectFrom('schedules')
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .where('tenantId', '=', tenantId)
    .executeTakeFirstOrThrow();
  return count;
}

/** The caller must hold the schedule's row lock. */
export function updateSchedule(tx: Tx, id: string, change: ScheduleChange): Promise<Schedule> {
  return tx.db
    .updateTable('schedules')
    .set(change)
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function removeSchedule(tx: Tx, id: string): Promise<void> {
  await tx.db.deleteFrom('schedules').where('id', '=', id).execute();
}
