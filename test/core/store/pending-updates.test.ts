import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { getJob, lockJob, lockJobAndAccount, updateJob } from '../../../core/jobs/store/jobs.js';
import { createMigratedDatabase, query } from '../../support/database.js';
import { insertRow } from '../../support/migration.js';
import { storeOn } from '../../support/store.js';

async function storeWithJobs() {
  const url = await createMigratedDatabase();
  const [tenantId, accountId, ...ids] = Array.from({ length: 4 }, () => randomUUID());
  await insertRow(url, 'tenants', { id: tenantId });
  await insertRow(url, 'accounts', { id: accountId, tenant_id: tenantId, last_action_at: new Date(5000) });
  for (const id of ids)
    await insertRow(url, 'jobs', { id, tenant_id: tenantId, account_id: accountId, eta: new Date(7000) });
  return { url, store: storeOn(url), ids };
}

test('a changed row is seen by the next query, even by one that does not name its table', async () => {
  const { url, store, ids } = await storeWithJobs();
  await query(url, 'create view counts as select done, total from jobs order by seq');
  await store.transact(async (tx) => {
    const first = await lockJob(tx, ids[0]);
    const second = await lockJob(tx, ids[1]);
    updateJob(tx, first, { done: 1, total: 9 });
    updateJob(tx, second, { done: 5 });
    updateJob(tx, first, { done: 2, total: undefined, state: JSON.stringify([1]) });
    expect((await sql`select * from counts`.execute(tx.db)).rows).toEqual([
      { done: 2, total: 9 },
      { done: 5, total: 0 },
    ]);
    expect(first).toEqual(await getJob(tx.db, first.id));
  });
});

test('a last change is committed, and a change that Postgres refuses undoes the transaction', async () => {
  const { store, ids } = await storeWithJobs();
  const change = (...changes) =>
    store.transact(async (tx) => {
      for (const columns of changes) updateJob(tx, await lockJob(tx, ids[0]), columns);
    });
  await change({ done: 1 });
  await expect(change({ done: 2 }, { total: null })).rejects.toThrow(/not-null/);
  expect((await getJob(store.db, ids[0])).done).toBe(1);
});

test('a job and its account are locked with their times as dates', async () => {
  const { store, ids } = await storeWithJobs();
  const { job, account } = await store.transact((tx) => lockJobAndAccount(tx, ids[0]));
  expect([job.eta, account.lastActionAt]).toEqual([new Date(7000), new Date(5000)]);
});
