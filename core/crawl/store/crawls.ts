import type { Selectable } from 'kysely';
import type { PersonRef } from '../../people/person.js';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';

export type Crawl = Selectable<Tables['crawls']>;

export function getCrawl(db: Db, jobId: string): Promise<Crawl> {
  return db.selectFrom('crawls').selectAll().where('jobId', '=', jobId).executeTakeFirstOrThrow();
}

export function insertCrawl(
  tx: Tx,
  crawl: Pick<Crawl, 'jobId' | 'listId' | 'searchStart' | 'counts'>,
): Promise<Crawl> {
  return tx.db
    .insertInto('crawls')
    .values({ ...crawl, counts: JSON.stringify(crawl.counts) })
    .returningAll()
    .executeTakeFirstOrThrow();
}

/** With its entries. Its job and its list stay. */
export async function deleteCrawl(tx: Tx, jobId: string): Promise<void> {
  await tx.db.deleteFrom('crawlEntries').where('jobId', '=', jobId).execute();
  await tx.db.deleteFrom('crawls').where('jobId', '=', jobId).execute();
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
