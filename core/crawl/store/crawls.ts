import type { Selectable } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';

export type Crawl = Selectable<Tables['crawls']>;

export function getCrawl(db: Db, jobId: string): Promise<Crawl> {
  return db.selectFrom('crawls').selectAll().where('jobId', '=', jobId).executeTakeFirstOrThrow();
}

/** Its job's lock guards the row. */
export async function saveCrawl(tx: Tx, { jobId, counts, ...columns }: Crawl): Promise<void> {
  await tx.db
    .updateTable('crawls')
    .set({ ...columns, counts: JSON.stringify(counts) })
    .where('jobId', '=', jobId)
    .execute();
}
