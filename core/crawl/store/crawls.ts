import type { Selectable } from 'kysely';
import type { PersonRef } from '../../people/person.js';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';

export type Crawl = Selectable<Tables['crawls']>;

export function getCrawl(db: Db, jobId: string): Promise<Crawl> {
  return db.selectFrom('crawls').selectAll().where('jobId', '=', jobId).executeTakeFirstOrThrow();
}

export function findSeeds(db: Db, jobId: string): Promise<PersonRef[]> {
  return db
    .selectFrom('crawlEntries')
    .innerJoin('people', 'people.id', 'crawlEntries.personId')
    .select(['publicId', 'memberId', 'salesNavId'])
    .where('jobId', '=', jobId)
    .where('source', '=', 'seed')
    .orderBy('crawlEntries.seq')
    .execute();
}
