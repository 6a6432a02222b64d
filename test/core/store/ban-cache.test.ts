import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { findBanned } from '../../../core/people/do-not-contact.js';
import { insertBans, removeBan, saveLookup } from '../../../core/people/store/do-not-contact.js';
import { createMigratedDatabase, query } from '../../support/database.js';
import { insertRow } from '../../support/migration.js';
import { storeOn } from '../../support/store.js';

async function tenantWithSomeoneAtTarnwick() {
  const url = await createMigratedDatabase();
  const [tenantId, id] = [randomUUID(), randomUUID()];
  await insertRow(url, 'tenants', { id: tenantId });
  await insertRow(url, 'people', { id, tenant_id: tenantId, public_id: 'ada', headline: 'CTO at Tarnwick' });
  const store = storeOn(url);
  const isBanned = async (db = store.db) => (await findBanned(db, tenantId, [id])).has(id);
  const ban = async (tx, company) => (await insertBans(tx, tenantId, [{ company, companyKey: company }]))[0];
  return { url, tenantId, store, isBanned, ban };
}

test('company bans are not read again for each lead', async () => {
  const { url, store, isBanned, ban } = await tenantWithSomeoneAtTarnwick();
  await store.transact((tx) => ban(tx, 'Tarnwick'));
  expect(await isBanned()).toBe(true);
  // A replica fires no trigger, so only reading the bans again could show this change.
  await query(
    `${url}?options=-c session_replication_role=replica`,
    "update do_not_contact set company = 'Other'",
  );
  expect(await isBanned()).toBe(true);
});

test('a ban that is added, looked up, removed or rolled back counts at once', async () => {
  const { url, tenantId, store, isBanned, ban } = await tenantWithSomeoneAtTarnwick();
  const page = await store.transact((tx) => ban(tx, 'linkedin.com/company/123'));
  expect(await isBanned()).toBe(false);

  const undone = store.transact(async (tx) => {
    await ban(tx, 'Tarnwick');
    throw new Error(`Banned inside: ${await isBanned(tx.db)}`);
  });
  await expect(undone).rejects.toThrow('Banned inside: true');
  expect(await isBanned()).toBe(false);

  await store.transact((tx) => saveLookup(tx, page, { companyId: '123', name: 'Tarnwick', slug: null }));
  expect(await isBanned()).toBe(true);
  await removeBan(store.db, tenantId, page.id);
  expect(await isBanned()).toBe(false);

  await store.transact((tx) => ban(tx, 'Tarnwick'));
  expect(await isBanned()).toBe(true);
  await query(url, 'delete from tenants');
  expect(await query(url, 'select from company_ban_versions')).toEqual([]);
});
