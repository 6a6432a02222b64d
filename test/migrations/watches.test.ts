import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { query } from '../support/database.js';
import { databaseBefore } from '../support/migration.js';

test('a lead whose row is gone from an edited list counts as removed', async () => {
  const { url, insert, migrate } = await databaseBefore('watches');
  const [tenantId, listId, campaignId, keptId, removedId] = Array.from({ length: 5 }, () => randomUUID());
  await insert('lists', { id: listId, tenant_id: tenantId, is_edited: true });
  await insert('outreaches', { job_id: campaignId, list_id: listId, sender_ids: [] });
  for (const [index, id] of [keptId, removedId].entries()) {
    await insert('people', { id, tenant_id: tenantId, public_id: id });
    await insert('campaign_leads', { campaign_id: campaignId, person_id: id, row_seq: index });
  }
  await insert('list_rows', { list_id: listId, person_id: keptId });
  await migrate();

  expect(await query(url, 'select list_id, person_id from list_removals')).toEqual([
    { list_id: listId, person_id: removedId },
  ]);
});
