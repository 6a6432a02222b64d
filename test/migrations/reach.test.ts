import { createHash, randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { Secret } from '../../core/secret.js';
import { connectDatabase } from '../../core/store/database.js';
import { claimIdempotencyKey } from '../../core/tenants/store/idempotency.js';
import { query } from '../support/database.js';
import { databaseBefore } from '../support/migration.js';

test("stored idempotency keys, files, lists and dossiers stay their own account's", async () => {
  const { url, insert, migrateAll } = await databaseBefore('reach');
  const [tenantId, main, sales, keyId, send, file, imported, erased, crawl, first, theirs, latest, leader] =
    Array.from({ length: 13 }, () => randomUUID());
  const owned = { tenant_id: tenantId };
  await insert('tenants', { id: tenantId });
  await insert('api_keys', { ...owned, account_ids: [main] });
  await insert('api_keys', { ...owned, id: keyId, account_ids: [sales] });
  await insert('jobs', { ...owned, id: send, account_id: sales });
  await insert('jobs', { ...owned, id: crawl, account_id: main });
  const attachment = await insert('attachments', { ...owned, id: file, bytes: 'x' });
  const importedList = await insert('lists', { ...owned, id: imported });
  const crawledList = await insert('lists', { ...owned, source_job_id: crawl });
  const unknownList = await insert('lists', owned);
  for (const [operation, about] of Object.entries({ storeAttachment: file, importList: imported }))
    await insert('changes', { ...owned, key_id: keyId, operation, about, fields: [] });
  for (const [key, id] of Object.entries({ send, file, erased })) {
    const hash = createHash('sha256').update(key).digest('hex');
    await insert('idempotency_keys', { scope: tenantId, key: hash, fingerprint: 'same', resource_id: id });
  }
  for (const [id, accountId, previousId] of [
    [first, sales, null],
    [theirs, main, first],
    [latest, sales, theirs],
  ]) {
    await insert('jobs', { ...owned, id, account_id: accountId, status: 'completed' });
    await insert('dossiers', { ...owned, job_id: id, company_id: '1', previous_id: previousId });
  }
  await insert('dossier_people', { dossier_id: theirs, person_id: leader, standing: 'seen' });
  await insert('dossier_people', { dossier_id: latest, person_id: leader, standing: 'not_seen' });
  await migrateAll();

  const db = connectDatabase(new Secret(url));
  const claim = (key, accountIds) =>
    claimIdempotencyKey(
      { db, now: new Date() },
      { scope: tenantId, accountIds, key, fingerprint: 'same', resourceId: randomUUID() },
    );
  for (const [key, id] of Object.entries({ send, file, erased }))
    expect([await claim(key, undefined), await claim(key, [sales])], key).toEqual([id, id]);
  expect(await claim('send', [main])).not.toBe(send);
  expect(await claim('file', [main])).not.toBe(file);
  await db.destroy();

  const rows = await Promise.all([attachment(), importedList(), crawledList(), unknownList()]);
  expect(rows.map((row) => row.account_ids)).toEqual([[sales], [sales], [main], null]);
  const links = await query(url, 'select job_id, previous_id from dossiers where previous_id is not null');
  expect(links).toEqual([{ job_id: latest, previous_id: first }]);
  expect(await query(url, 'select dossier_id from dossier_people')).toEqual([{ dossier_id: theirs }]);
});
