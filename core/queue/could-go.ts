import type { Db } from '../store/database.js';
import { MINUTE } from '../time.js';
import { chooseWaits, dueAt } from './choice.js';
import { QueueView } from './view.js';

/** A head that sleeps no longer than this past its time loses little, and is left alone. */
const TOLERATED_MS = MINUTE;

/** Finds the jobs at the heads of an account's lines that are parked, or asleep past the time that the rules now give them. */
export async function findOversleepingHeads(db: Db, accountId: string, now: number): Promise<Set<string>> {
  const heads = await new QueueView(db, now).headsOf(accountId);
  const waits = chooseWaits(heads, now);
  const oversleeping = heads.filter(({ jobId, told }) => {
    const wait = waits.get(jobId);
    return wait !== undefined && dueAt(told, now) > dueAt(wait, now) + TOLERATED_MS;
  });
  return new Set(oversleeping.map(({ jobId }) => jobId));
}
