import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { query } from '../support/database.js';
import { databaseBefore } from '../support/migration.js';

test('a stored webhook that is disabled is owed the events that it missed, and no others', async () => {
  const { url, insert, migrate } = await databaseBefore('held-deliveries');
  const [tenant_id, webhook_id] = [randomUUID(), randomUUID()];
  await insert('tenants', { id: tenant_id });
  const hook = {
    tenant_id,
    events: ['job_failed'],
    sealed_url: 'x',
    failing_since: '2027-01-02',
    updated_at: '2027-01-05',
  };
  await insert('webhooks', { ...hook, id: webhook_id, active: false });
  await insert('webhooks', { ...hook, active: true });
  async function event(created_at, { status, type = 'job_failed' } = {}) {
    const id = randomUUID();
    await insert('events', { id, tenant_id, type, created_at });
    if (status) await insert('deliveries', { tenant_id, webhook_id, event_id: id, status });
    return { event_id: id, webhook_id };
  }
  await event('2027-01-01');
  await event('2027-01-03', { status: 'delivered' });
  await event('2027-01-06', { type: 'job_completed' });
  const missed = [await event('2027-01-03', { status: 'failed' }), await event('2027-01-06')];

  await migrate();
  expect(
    await query(url, "select event_id, webhook_id from deliveries where status = 'held' order by seq"),
  ).toEqual(missed);
});
