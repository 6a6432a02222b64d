import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { SCHEDULE_BODIES } from '../../core/schedules/types.js';
import { query } from '../support/database.js';
import { databaseBefore } from '../support/migration.js';

test('a dossier schedule keeps its Temporal id, its pause, its settings and its last dossier', async () => {
  const { url, insert, migrate } = await databaseBefore('schedules');
  const [id, tenantId, accountId, jobId] = [randomUUID(), randomUUID(), randomUUID(), randomUUID()];
  const owner = { tenant_id: tenantId, account_id: accountId };
  await insert('tenants', { id: tenantId });
  await insert('accounts', { id: accountId, tenant_id: tenantId });
  const job = await insert('jobs', { ...owner, id: jobId });
  const input = { maxSearchPages: 3, maxLeaders: 0, maxJobs: 1, pace: {} };
  await insert('dossier_schedules', {
    ...owner,
    id,
    every: '1w',
    is_paused: true,
    last_job_id: jobId,
    input: { ...input, company: { companySlug: 'acme.io' } },
  });
  await query(url, 'insert into outbox (command) values ($1)', [
    { type: 'unschedule', workflowId: 'dossier-refresh-x' },
  ]);
  await migrate();

  const [schedule] = await query(url, 'select * from schedules');
  expect(schedule).toMatchObject({
    ...owner,
    id,
    temporal_id: `dossier-refresh-${id}`,
    type: 'dossier',
    pause_reason: 'paused',
  });
  expect(SCHEDULE_BODIES.dossier.parse(schedule.settings)).toMatchObject({
    ...input,
    company: 'https://www.linkedin.com/company/acme.io',
  });
  expect((await job()).schedule_id).toBe(id);
  expect(await query(url, 'select command from outbox')).toEqual([
    { command: { type: 'schedule', workflowId: 'dossier-refresh-x' } },
  ]);
});
