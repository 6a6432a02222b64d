import { randomUUID } from 'node:crypto';
import { type Selectable, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';

type Change = Selectable<Tables['changes']>;

export async function insertChange(db: Db, change: Omit<Change, 'id' | 'seq'>): Promise<void> {
  await db
    .insertInto('changes')
    .values({ ...change, id: randomUUID() })
    .execute();
}

/** Each with the present name of what it is about. */
export function listChanges(
  db: Db,
  by: { tenantId: string; about?: string; keyId?: string },
  page: PageQuery,
): Promise<Page<Change & { name: string | null }>> {
  const names = ['jobs', 'lists', 'accounts', 'api_keys'].map(
    (table) => sql`(select name from ${sql.table(table)} where id = about and tenant_id = ${by.tenantId})`,
  );
  const query = db
    .selectFrom('changes')
    .selectAll()
    .select(sql<string | null>`coalesce(${sql.join(names)})`.as('name'))
    .where((where) => where.and(by));
  return readPage(query, page, { order: 'desc' });
}

/** Who did it and when stays. */
export async function forgetSubject(db: Db, id: string): Promise<void> {
  await db.updateTable('changes').set({ about: null }).where('about', '=', id).execute();
}
