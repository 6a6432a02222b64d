import { inputOf } from '../../jobs/inputs.js';
import type { Job } from '../../jobs/store/jobs.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import { fingerprintOf } from '../../version.js';
import { SOURCE_KINDS } from '../collect.js';
import type { Mark } from '../early-stop.js';

export interface MarkKey {
  listId: string;
  key: string;
}

/** Jobs share a mark if they would find the same people for the same list, so a one-off job and a schedule's runs do. */
export function markKeyOf(job: Job, query: unknown): MarkKey {
  const { listId, match } = inputOf(job, ...SOURCE_KINDS);
  return { listId, key: fingerprintOf([listId, job.kind, job.accountId, match, query]) };
}

export function findMark(db: Db, key: MarkKey): Promise<Mark | undefined> {
  return db
    .selectFrom('sourceMarks')
    .select(['total', 'readAt'])
    .where((where) => where.and(key))
    .executeTakeFirst();
}

export async function saveMark(tx: Tx, key: MarkKey, mark: Mark): Promise<void> {
  await tx.db
    .insertInto('sourceMarks')
    .values({ ...key, ...mark })
    .onConflict((conflict) => conflict.columns(['listId', 'key']).doUpdateSet(mark))
    .execute();
}

export async function forgetMark(tx: Tx, key: MarkKey): Promise<void> {
  await tx.db
    .deleteFrom('sourceMarks')
    .where((where) => where.and(key))
    .execute();
}
