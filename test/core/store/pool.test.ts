import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { sql } from 'kysely';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PoolShares } from '../../../core/store/pool-shares.js';
import { createMigratedDatabase, query } from '../../support/database.js';
import { holdLock } from '../../support/locks.js';
import { storeOn } from '../../support/store.js';

test('holders never exceed the pool or half of it each, and every one is served', async () => {
  const arrivals = fc.array(fc.record({ name: fc.constantFrom(...'abcde'), leavesAfter: fc.nat(5) }), {
    maxLength: 40,
    size: 'max',
  });
  await fc.assert(
    fc.asyncProperty(arrivals, async (calls) => {
      const shares = new PoolShares(10);
      const held = [];
      await Promise.all(
        calls.map(async ({ name, leavesAfter }) => {
          const holder = { name, leavesFree: 2 };
          await shares.acquire(holder);
          held.push(name);
          expect(held.length).toBeLessThanOrEqual(8);
          expect(held.filter((one) => one === name).length).toBeLessThanOrEqual(4);
          for (let turn = 0; turn < leavesAfter; turn++) await setImmediate();
          held.splice(held.indexOf(name), 1);
          shares.release(holder);
        }),
      );
    }),
    { seed: 1 },
  );
});

test('a waiter gives up after a minute, and takes no connection afterwards', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const shares = new PoolShares(1);
  const holder = { name: 'a', leavesFree: 0 };
  await shares.acquire(holder);
  const refused = expect(shares.acquire(holder)).rejects.toMatchObject({ code: 'unavailable' });
  vi.advanceTimersByTime(60_000);
  await refused;
  shares.release(holder);
  await expect(shares.acquire(holder)).resolves.toBeUndefined();
});

test('transactions that wait for a long lock free their connections, and each commits once', async () => {
  const url = await createMigratedDatabase();
  await query(url, 'create table counters as select generate_series(1, 2) as id, 0 as count');
  const store = storeOn(url, { lockWaitMs: 100 });
  const add = (tx, id) => sql`update counters set count = count + 1 where id = ${id}`.execute(tx.db);
  const lock = await holdLock(url, 'select from counters where id = 2 for update');
  const blocked = Array.from({ length: 11 }, () =>
    store.transact(async (tx) => {
      await add(tx, 1);
      await add(tx, 2);
    }),
  );
  await lock.waitedForBy(2);
  await store.transact((tx) => add(tx, 1));
  await lock.release();
  await Promise.all(blocked);
  expect(await query(url, 'select count from counters order by id')).toEqual([{ count: 12 }, { count: 11 }]);
});

test("a query beside a request's own transaction does not wait for that transaction", async () => {
  const store = storeOn(await createMigratedDatabase()).within({ name: 'a', leavesFree: 9 });
  const { rows } = await store.transact(() => sql`select 1 as one`.execute(store.db));
  expect(rows).toEqual([{ one: 1 }]);
});
