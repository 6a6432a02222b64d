import { randomUUID } from 'node:crypto';
import { Migrator } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { findBanned } from '../../core/people/do-not-contact.js';
import { Secret } from '../../core/secret.js';
import { connectDatabase } from '../../core/store/database.js';
import { MIGRATIONS } from '../../migrations/index.js';
import { createDatabase } from '../support/database.js';

test('a stored ban that blocked nobody blocks whom it meant, if that is certain', async () => {
  const db = connectDatabase(new Secret(await createDatabase()));
  onTestFinished(() => db.destroy());
  const migrator = new Migrator({
    db: db.withoutPlugins(),
    provider: { getMigrations: async () => MIGRATIONS },
  });
  expect((await migrator.migrateTo('0014-inmail-and-attachments')).error).toBeUndefined();

  const tenantId = randomUUID();
  const createdAt = new Date();
  await db.insertInto('tenants').values({ id: tenantId, name: 'Old', sandbox: false, createdAt }).execute();
  const names = new Map();
  const store = async (table, values) => {
    const id = randomUUID();
    await db
      .insertInto(table)
      .values({ id, tenantId, createdAt, ...values })
      .execute();
    return id;
  };
  for (const [firstName, lastName, company] of [
    ['Ada', 'Rookfield', 'Quillon'],
    ['Ben', 'Marsh', 'Quillon'],
    ['Cem', 'Marsh', 'Quillon'],
    ['Dee', 'Stone', 'Fennmoor Labs'],
    ['Eli', 'Brook', 'Heronway Freight'],
    ['Fay', 'Okoro', 'Foxglove Systems'],
  ]) {
    const person = {
      publicId: firstName,
      firstName,
      lastName,
      headline: `CFO at ${company}`,
      searchText: '',
    };
    names.set(await store('people', person), firstName);
  }
  for (const publicId of ['rookfield', 'marsh'])
    await store('doNotContact', { personId: await store('people', { publicId, searchText: '' }) });
  for (const company of [
    'https://www.fennmoorlabs.com',
    'Tarnwick, Heronway Freight',
    'linkedin.com/company/foxglove-systems',
  ])
    await store('doNotContact', { company, companyKey: company });

  expect((await migrator.migrateToLatest()).error).toBeUndefined();
  const banned = await findBanned(db, tenantId, [...names.keys()]);
  expect([...banned].map((id) => names.get(id)).sort()).toEqual(['Ada', 'Dee', 'Eli', 'Fay']);
});
