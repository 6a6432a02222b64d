import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { databaseBefore } from '../support/migration.js';

test('stored lists learn which columns hold a value, and stored people whether only a file named them', async () => {
  const { insert, migrate } = await databaseBefore('list-facts');
  const [tenantId, listId, listedId, shownId] = Array.from({ length: 4 }, () => randomUUID());
  await insert('tenants', { id: tenantId });
  const list = await insert('lists', {
    id: listId,
    tenant_id: tenantId,
    fields: ['Client', 'Host', 'Email'],
  });
  const name = { first_name: 'Ada', last_name: 'Lind' };
  const people = [];
  for (const [id, host] of [
    [listedId, 'Acme'],
    [shownId, 'Apex'],
  ]) {
    people.push(await insert('people', { id, tenant_id: tenantId, public_id: id, ...name }));
    const fields = { Client: 'Acme', Host: host };
    await insert('leads', { list_id: listId, person_id: id, ...name, company: 'Acme', fields });
  }
  await insert('profiles', { person_id: shownId });
  await migrate();

  expect((await list()).field_roles).toEqual({ Client: 'company', Email: 'email' });
  expect([(await people[0]()).is_hearsay, (await people[1]()).is_hearsay]).toEqual([true, false]);
});
