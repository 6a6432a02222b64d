import { AndanteError } from '../errors.js';
import { MINUTE } from '../time.js';
import type { Connection, ConnectionSource } from './database.js';

/** Someone who takes connections from the pool, such as a tenant. */
export interface Holder {
  name: string;
  /** How many of the pool's connections it must leave for more urgent work. */
  leavesFree: number;
}

interface Waiter {
  holder: Holder;
  admit(): void;
}

const LONGEST_WAIT_MS = MINUTE;

const TOO_MANY_AT_ONCE = new AndanteError(
  'unavailable',
  'The request waited a minute for a database connection, behind other slow requests.',
  'Retry, and run fewer searches, imports and exports at once.',
);

/**
 * Shares a pool's connections. A holder gets another one only while more are free than it already has, so one holder
 * can take half of them, the next a quarter, and there is room for a newcomer.
 */
export class PoolShares {
  readonly #held = new Map<string, number>();
  readonly #waiters = new Set<Waiter>();
  #free: number;

  constructor(size: number) {
    this.#free = size;
  }

  /** Resolves when the holder may take a connection. Call `release` once for each time that it has resolved. */
  acquire(holder: Holder): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#waiters.delete(waiter);
        reject(TOO_MANY_AT_ONCE);
      }, LONGEST_WAIT_MS);
      const waiter: Waiter = {
        holder,
        admit(): void {
          clearTimeout(timer);
          resolve();
        },
      };
      this.#waiters.add(waiter);
      this.#admitWaiters();
    });
  }

  release(holder: Holder): void {
    this.#count(holder, -1);
    this.#admitWaiters();
  }

  #heldBy({ name }: Holder): number {
    return this.#held.get(name) ?? 0;
  }

  #count(holder: Holder, change: 1 | -1): void {
    const held = this.#heldBy(holder) + change;
    if (held === 0) this.#held.delete(holder.name);
    else this.#held.set(holder.name, held);
    this.#free -= change;
  }

  #admitWaiters(): void {
    for (let next = this.#nextWaiter(); next; next = this.#nextWaiter()) {
      this.#waiters.delete(next);
      this.#count(next.holder, 1);
      next.admit();
    }
  }

  /** Of those that may take a connection: the one whose holder has the fewest, and then the one that came first. */
  #nextWaiter(): Waiter | undefined {
    let next: Waiter | undefined;
    for (const waiter of this.#waiters) {
      const held = this.#heldBy(waiter.holder);
      const mayTake = held < this.#free - waiter.holder.leavesFree;
      if (mayTake && (!next || held < this.#heldBy(next.holder))) next = waiter;
    }
    return next;
  }
}

/** The pool as one holder sees it. */
export function sharedSource(pool: ConnectionSource, shares: PoolShares, holder: Holder): ConnectionSource {
  return {
    async connect(): Promise<Connection> {
      await shares.acquire(holder);
      const connection = await pool.connect().catch((error: unknown) => {
        shares.release(holder);
        throw error;
      });
      return {
        query: (text, values) => connection.query(text, values),
        release(isBroken): void {
          connection.release(isBroken);
          shares.release(holder);
        },
      };
    },
  };
}
