import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { query } from '../support/database.js';
import { databaseBefore } from '../support/migration.js';

test('renamed tables keep their rows, and a query of `leads` still works', async () => {
  const { url, insert, migrate } = await databaseBefore('table-names');
  await insert('prospects', { id: randomUUID(), lead: { company: 'Acme' }, lead_seq: 7 });
  await insert('leads', { company: 'Apex' });
  await migrate();

  expect(await query(url, 'select facts, row_seq::int from campaign_leads')).toEqual([
    { facts: { company: 'Acme' }, row_seq: 7 },
  ]);
  expect(await query(url, 'select * from leads')).toEqual(await query(url, 'select * from list_rows'));
  expect(await query(url, 'select company from leads')).toEqual([{ company: 'Apex' }]);
  const oldNames = await query(
    url,
    `select name from (select relname from pg_class union select conname from pg_constraint) names(name)
    where name ~ '^(prospects|leads)_'`,
  );
  expect(oldNames).toEqual([]);
});
