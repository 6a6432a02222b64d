import { sql } from 'kysely';
import type { LeadDetails } from '../../lists/lead.js';
import type { Position } from '../../people/person.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';

/** All that is stored about where the person of a list's row works. */
export interface Employment {
  seq: number;
  company: string | null;
  details: LeadDetails;
  headline: string | null;
  positions: Position[] | null;
}

export function listEmployments(db: Db, listId: string, page: PageQuery): Promise<Page<Employment>> {
  const query = db
    .selectFrom('listRows')
    .innerJoin('people', 'people.id', 'listRows.personId')
    .leftJoin('profiles', 'profiles.personId', 'listRows.personId')
    .select(['listRows.seq', 'listRows.company', 'listRows.details', 'people.headline'])
    .select(sql<Position[] | null>`profiles.profile->'positions'`.as('positions'))
    .where('listId', '=', listId);
  return readPage(query, page, { by: 'listRows.seq' });
}
