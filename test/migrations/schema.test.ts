import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PERSON_LINKS } from '../../core/people/store/merge.js';
import { Secret } from '../../core/secret.js';
import { migrate } from '../../core/store/migrate.js';
import { SEALED_COLUMNS } from '../../core/store/sealed-columns.js';
import { MIGRATIONS } from '../../migrations/index.js';
import { renderTableTypes, SCHEMA_FILE } from '../../scripts/table-types/render.js';
import { createDatabase, createMigratedDatabase, query } from '../support/database.js';
import { storeOn } from '../support/store.js';

async function namesIn(sql) {
  const url = await createDatabase();
  await migrate(new Secret(url));
  return (await query(url, sql)).map(({ name }) => name).sort();
}

test('two processes can migrate at once', async () => {
  const url = new Secret(await createDatabase());
  expect((await Promise.all([migrate(url), migrate(url)])).flat()).toEqual(Object.keys(MIGRATIONS));
});

test('a merge of two people knows every column that points at a person', async () => {
  const links = await namesIn(`
    select conrelid::regclass || '.' || attname as name from pg_constraint
    join pg_attribute on attrelid = conrelid and attnum = any(conkey) where confrelid = 'people'::regclass`);
  expect(PERSON_LINKS.map(({ table, column }) => `${table}.${column}`).sort()).toEqual(links);
});

test('key rotation knows every encrypted column whose rows outlive a request', async () => {
  const columns = await namesIn(
    "select table_name || '.' || column_name as name from information_schema.columns where column_name like 'sealed%' and table_name <> 'relayed_requests'",
  );
  expect(
    SEALED_COLUMNS.map((name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)).sort(),
  ).toEqual(columns);
});

test('the table types are those of the migrated database', async () => {
  const { db } = storeOn(await createMigratedDatabase());
  expect(readFileSync(SCHEMA_FILE, 'utf8'), 'Run `npm run generate:tables`.').toBe(
    await renderTableTypes(db),
  );
});
