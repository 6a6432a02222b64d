import { randomUUID } from 'node:crypto';
import { type Insertable, type RawBuilder, type Selectable, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';

type Change = Selectable<Tables['changes']>;

export async function insertChange(db: Db, change: Omit<Insertable<Tables['changes']>, 'id'>): Promise<void> {
  await db
    .insertInto('changes')
    .values({ ...change, id: randomUUID() })
    .execute();
}

/** Each with the present name of what it is about, or else the name that it had. */
export function listChanges(
  db: Db,
  by: { tenantId: string; about?: string; keyId?: string },
  page: PageQuery,
): Promise<Page<Omit<Change, 'tenantId'> & { account: string | null }>> {
  const lookUp = (column: string, tables: string[], more = sql``): RawBuilder<unknown> =>
    sql.join(
      tables.map(
        (table) =>
          sql`(select ${sql.ref(column)} from ${sql.table(table)} where id = about and tenant_id = ${by.tenantId} ${more})`,
      ),
    );
  // A campaign can have several senders, so it is of no one account.
  const accountId = sql`coalesce(${lookUp('account_id', ['actions', 'conversations'])}, ${lookUp('account_id', ['jobs'], sql`and kind <> 'outreach'`)})`;
  const query = db
    .selectFrom('changes')
    .select(['id', 'seq', 'keyId', 'madeBy', 'operation', 'about', 'fields', 'choices', 'createdAt'])
    .select(
      sql<
        string | null
      >`coalesce(${lookUp('name', ['jobs', 'lists', 'accounts', 'api_keys'])}, changes.name)`.as('name'),
    )
    .select(sql<string | null>`(select name from accounts where accounts.id = ${accountId})`.as('account'))
    .where((where) => where.and(by));
  return readPage(query, page, { order: 'desc' });
}

/** Who did it and when stays, and so does an account's name. */
export async function forgetSubject(db: Db, id: string, name: string | null = null): Promise<void> {
  await db.updateTable('changes').set({ about: null, name }).where('about', '=', id).execute();
}
