import { type Selectable, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';
import type { EventType } from '../events.js';

export type Event = Selectable<Tables['events']>;

export function listEvents(
  db: Db,
  { accountIds, ...by }: Reach & { type?: EventType },
  page: PageQuery,
  order: 'asc' | 'desc',
): Promise<Page<Event>> {
  const query = db
    .selectFrom('events')
    .selectAll()
    .where((where) => where.and(by));
  return readPage(query.where(sql<boolean>`coalesce(${isOfAccounts('accountId', accountIds)}, true)`), page, {
    order,
  });
}
