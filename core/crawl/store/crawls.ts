import type { Selectable } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';

export type Crawl = Selectable<Tables['crawls']>;

export function getCrawl(db: Db, jobId: string): Promise<Crawl> {
  return db.selectFrom('crawls').selectAll().where('jobId', '=', jobId).executeTakeFirstOrThrow();
}
