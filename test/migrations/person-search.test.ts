import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { upgradeDatabase } from '../../core/process/upgrade-database.js';
import { Secret } from '../../core/secret.js';
import { query } from '../support/database.js';
import { databaseBefore } from '../support/migration.js';

test('people who were stored earlier get the spellings of their names, and their main job', async () => {
  const { url, insert } = await databaseBefore('person-search');
  const id = randomUUID();
  const job = (title, companyName) => ({ title, companyName, current: true });
  const positions = [job('Board Member', 'Oxbow'), job('Cheese Buyer', 'Foxglove')];
  await insert('people', { id, last_name: 'Þórsdóttir', search_text: 'þorsdottir' });
  await insert('list_rows', { person_id: id, last_name: 'Müller' });
  await insert('profiles', { person_id: id, profile: { headline: null, positions } });
  await upgradeDatabase(new Secret(url));

  const rows = await query(
    url,
    `select people.search_text, name_spellings, main_position
    from people join list_rows on list_rows.person_id = id join profiles on profiles.person_id = id`,
  );
  expect(rows).toEqual([
    {
      search_text: expect.stringContaining('thorsdottir'),
      name_spellings: 'muller mueller',
      main_position: 1,
    },
  ]);
});
