import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { Migrator } from 'kysely';
import { describe, expect, test } from 'vitest';
import { Secret } from '../../core/secret.js';
import { connectDatabase } from '../../core/store/database.js';
import { MIGRATIONS } from '../../migrations/index.js';
import { client } from '../support/client.js';
import { createDatabase, query } from '../support/database.js';
import { ownSystem } from '../support/system.js';

const FOLDER = new URL('../fixtures/releases/', import.meta.url);
const VERSIONS = readdirSync(FOLDER);
const recorded = (version, name) =>
  JSON.parse(gunzipSync(readFileSync(new URL(`${version}/${name}.json.gz`, FOLDER))));

async function restore({ migrations, tables }) {
  const url = await createDatabase();
  const db = connectDatabase(new Secret(url));
  const provider = { getMigrations: async () => MIGRATIONS };
  expect(
    (await new Migrator({ db: db.withoutPlugins(), provider }).migrateTo(migrations.at(-1))).error,
  ).toBeUndefined();
  await db.destroy();
  for (const [table, rows] of Object.entries(tables)) {
    // As a replica, Postgres checks no foreign key, so the order does not matter.
    await query(
      `${url}?options=-c session_replication_role=replica`,
      `insert into ${table} overriding system value select * from json_populate_recordset(null::${table}, $1)`,
      [JSON.stringify(rows)],
    );
    if (rows[0]?.seq)
      await query(url, `select setval(pg_get_serial_sequence('${table}', 'seq'), max(seq)) from ${table}`);
  }
  return url;
}

describe.each(VERSIONS)('what version %s left behind', (version) => {
  test('its database migrates, gives the same replies, and takes new work', async () => {
    const database = recorded(version, 'database');
    const system = await ownSystem({
      world: { people: 5000 },
      // It would go on with the recorded work while the replies are compared.
      hasWorker: false,
      environment: { DATABASE_URL: await restore(database), ANDANTE_ENCRYPTION_KEY: database.encryptionKey },
    });
    const user = client(system.url, database.key);
    for (const [path, reply] of Object.entries(database.replies))
      expect(await user.get(path), path).toMatchObject(reply);
    if (version === '0.1.0')
      for (const tenant of (await system.admin.get('/admin/tenants')).tenants)
        expect(tenant.bookkeepingDays).toBeNull();
    await system.anotherWorker();
    await user.post('/session', { cookies: (await system.sandbox.signIn({ member: 0 })).cookies });
    expect((await user.get('/search/people?keywords=sales')).results).not.toEqual([]);
  });
});
