import { findMemberAccounts } from '../accounts/store/accounts.js';
import type { Hold } from '../jobs/waiting.js';
import type { Db } from '../store/database.js';
import { MINUTE } from '../time.js';
import { chooseWaits } from './choice.js';
import { AccountRules } from './rules.js';
import { readHeads } from './store/entries.js';

/** A head that sleeps no longer than this past its time loses little, and is left alone. */
const TOLERATED_MS = MINUTE;

/** Finds the jobs at the heads of an account's lines that are parked, or asleep past the time that the rules now give them. */
export async function findOversleepingHeads(db: Db, accountId: string, now: number): Promise<Set<string>> {
  const entries = await readHeads(db, accountId, null);
  const member = entries.length > 0 && (await findMemberAccounts(db, accountId));
  if (!member) return new Set();
  const heads = await new AccountRules(db, member, now).judge(entries);
  const waits = chooseWaits(heads, now);
  const endOf = (hold: Hold | null): number => Math.max(now, hold ? (hold.until ?? Infinity) : now);
  const oversleeping = heads.filter(({ jobId, told }) => {
    const wait = waits.get(jobId);
    return wait !== undefined && endOf(told) > endOf(wait) + TOLERATED_MS;
  });
  return new Set(oversleeping.map(({ jobId }) => jobId));
}
