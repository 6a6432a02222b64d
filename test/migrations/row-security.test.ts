import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { Secret } from '../../core/secret.js';
import { migrate } from '../../core/store/migrate.js';
import { MIGRATIONS } from '../../migrations/index.js';
import { createDatabase, query } from '../support/database.js';
import { insertRow } from '../support/migration.js';

/** As on Supabase: a role gets every new table of `public`, where another application has one too. */
async function hostedDatabase() {
  const url = await createDatabase();
  const visitor = Object.assign(new URL(url), { username: `anon_${randomUUID().slice(0, 8)}` });
  await query(
    url,
    `create role ${visitor.username} login password '${visitor.password}';
    alter default privileges in schema public grant all on tables to ${visitor.username};
    create table theirs as select 'kept' as value`,
  );
  return { url, visitorUrl: visitor.href };
}

test('a role that the host grants every table to sees and changes no row, in a database from an earlier release too', async () => {
  const { url, visitorUrl } = await hostedDatabase();
  await migrate(new Secret(url), Object.keys(MIGRATIONS).slice(0, 14));
  // That release's own `migrate` secured nothing.
  const tables = await query(url, "select tablename from pg_tables where schemaname = 'public'");
  await query(
    url,
    tables.map(({ tablename }) => `alter table ${tablename} disable row level security`).join(';'),
  );
  await migrate(new Secret(url));
  await insertRow(url, 'tenants', { name: 'Acme' });
  await insertRow(url, 'list_rows', { company: 'Apex' });

  for (const table of ['tenants', 'list_rows', 'leads', 'kysely_migration'])
    expect(await query(visitorUrl, `select from ${table}`), table).toEqual([]);
  await query(visitorUrl, 'delete from tenants');
  await expect(
    query(
      visitorUrl,
      "insert into tenants (id, name, sandbox, created_at) values (gen_random_uuid(), 'x', true, now())",
    ),
  ).rejects.toThrow(/row-level security/);
  expect(await query(url, 'select name from tenants')).toEqual([{ name: 'Acme' }]);
  expect(
    await query(url, "select tablename from pg_tables where schemaname = 'public' and not rowsecurity"),
  ).toEqual([{ tablename: 'theirs' }]);
  await expect(migrate(new Secret(visitorUrl))).rejects.toMatchObject({
    message: expect.stringContaining('belong to the role andante'),
    action: expect.stringContaining('bypassrls'),
  });
});
