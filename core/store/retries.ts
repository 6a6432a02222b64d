import { setTimeout as delay } from 'node:timers/promises';
import { MINUTE, SECOND } from '../time.js';
import { type Connection, type ConnectionSource, isLockTimeout, isRace } from './database.js';
import { Preemption } from './preemption.js';

/** An ordinary transaction holds its locks for a few milliseconds. One that holds them longer is an import or a deletion. */
export const LOCK_WAIT_MS = 500;

const SHORTEST_WAIT_MS = 100;
const LONGEST_WAIT_MS = 2 * SECOND;
const LONGEST_PAUSE_MS = SECOND;
const GIVE_UP_AFTER_MS = 10 * MINUTE;
const MOST_RACES = 5;

export interface Attempt {
  lockWaitMs: number;
  /** An earlier attempt did not get a lock. */
  wasBlocked: boolean;
  preemption: Preemption;
}

/**
 * Repeats a transaction that lost a race, gave way to a pause, or did not get a lock within the `lockWaitMs` that it is given.
 * Between two attempts it has no connection and no locks, so whoever waits for a long import keeps nobody else waiting.
 * Each attempt must release the connection that it is given.
 */
export async function withRetries<T>(
  source: ConnectionSource,
  firstLockWaitMs: number,
  run: (connection: Connection, attempt: Attempt) => Promise<T>,
): Promise<T> {
  const giveUpAt = performance.now() + GIVE_UP_AFTER_MS;
  const preemption = new Preemption();
  let lockWaitMs = firstLockWaitMs;
  let wasBlocked = false;
  let backOffMs = SHORTEST_WAIT_MS;
  let races = 0;
  for (;;) {
    const connection = await source.connect();
    const startedAt = performance.now();
    try {
      return await run(connection, { lockWaitMs, wasBlocked, preemption });
    } catch (error) {
      if (preemption.endAttempt(error)) {
        // One pause often comes with others, which need not cancel it again.
        await delay(LONGEST_PAUSE_MS);
        continue;
      }
      if (isRace(error) && ++races < MOST_RACES) continue;
      if (!isLockTimeout(error) || performance.now() > giveUpAt) throw error;
    }
    wasBlocked = true;
    // The next attempt only checks whether the lock is free, unless it has much work to lose by giving up.
    const lostMs = performance.now() - startedAt - lockWaitMs;
    lockWaitMs = Math.round(Math.min(Math.max(lostMs, SHORTEST_WAIT_MS), LONGEST_WAIT_MS));
    // The pause is random, so that two transactions that blocked each other do not meet again.
    await delay(backOffMs * (0.5 + Math.random()));
    backOffMs = Math.min(2 * backOffMs, LONGEST_PAUSE_MS);
  }
}
