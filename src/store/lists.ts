import { type Selectable, sql } from 'kysely';
import type { Db } from './database.js';
import { type Page, type PageQuery, readPage } from './paging.js';
import type { Person } from './people.js';
import type { Tables } from './schema.js';
import type { Tx } from './store.js';

export type List = Selectable<Tables['lists']>;
export type Lead = Selectable<Tables['leads']>;

export async function createList(tx: Tx, list: Pick<List, 'id' | 'tenantId' | 'name'>): Promise<void> {
  await tx.db
    .insertInto('lists')
    .values({ ...list, createdAt: tx.now })
    .execute();
}

export function findList(db: Db, tenantId: string, id: string): Promise<List | undefined> {
  return db
    .selectFrom('lists')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .where('id', '=', id)
    .executeTakeFirst();
}

export function listLists(db: Db, tenantId: string, page: PageQuery): Promise<Page<List>> {
  return readPage(db.selectFrom('lists').selectAll().where('tenantId', '=', tenantId), page, {
    order: 'desc',
  });
}

export async function addLead(tx: Tx, lead: Omit<Lead, 'seq'>): Promise<void> {
  const added = await tx.db
    .insertInto('leads')
    .values({ ...lead, fields: JSON.stringify(lead.fields) })
    .onConflict((conflict) => conflict.doNothing())
    .returning('seq')
    .executeTakeFirst();
  if (added)
    await tx.db.updateTable('lists').set({ size: sql`size + 1` }).where('id', '=', lead.listId).execute();
}

export type ListedLead = Lead &
  Pick<Person, 'publicId' | 'memberId' | 'salesNavId' | 'firstName' | 'lastName' | 'headline'>;

export function listLeads(db: Db, list: List, page: PageQuery): Promise<Page<ListedLead>> {
  const query = db
    .selectFrom('leads')
    .innerJoin('people', 'people.id', 'leads.personId')
    .selectAll('leads')
    .select(['publicId', 'memberId', 'salesNavId', 'firstName', 'lastName', 'headline'])
    .where('listId', '=', list.id);
  return readPage(query, page, { by: 'leads.seq' });
}
