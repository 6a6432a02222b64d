import { expect, test } from 'vitest';
import { dumpDatabase } from '../../support/database.js';
import { eventually, passesSoon } from '../../support/eventually.js';
import { furnish } from '../../support/furnished.js';
import { scheduleFor } from '../../support/schedules.js';
import { openSession, sqlUserOf } from '../../support/sql-user.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test('an administrator issues a new key for a tenant, and renames it', async () => {
  const user = await system.account();
  const path = `/admin/tenants/${(await user.get('/tenant')).tenant.id}`;
  const { apiKey } = await system.admin.post(`${path}/keys`);
  await system.admin.patch(path, { name: 'Agency' });
  const owner = user.withKey(apiKey);
  expect(await owner.get('/tenant')).toMatchObject({
    tenant: { name: 'Agency' },
    keyScope: 'write',
    keyLimited: false,
  });
  await owner.delete(`/keys/${(await owner.get('/keys')).keys[0].id}`);
  expect((await user.send('GET', '/tenant')).status).toBe(401);
  expect((await system.admin.send('POST', `/admin/tenants/${crypto.randomUUID()}/keys`)).status).toBe(404);
});

test('a deleted tenant leaves no row, workflow, Temporal Schedule or SQL role', async () => {
  const { user, ids } = await furnish(system, 'zzgone');
  const bystander = await system.account();
  const second = await system.account({ of: user, userId: 'second', inbox: 'running' });
  const [stranger] = (await second.strangers(3)).slice(-1);
  const shared = await second.outreach([stranger], [{ type: 'invite' }, { type: 'message', text: 'Hi' }], {
    senders: ['second', user.userId],
  });
  await shared.lead(stranger, 'acceptance');
  await user.post(`${shared.path}/leads/${stranger.publicId}/stop`);
  await user.patch('/digest', { hour: 8 });
  const schedule = await scheduleFor(system, user, { type: 'invitations' });
  const databaseUrl = await sqlUserOf(system, user);
  const session = await openSession(databaseUrl);
  async function openWorkflows() {
    const query = `AndanteTenantId = "${ids.tenants}" AND ExecutionStatus = "Running"`;
    const types = [];
    for await (const { type } of system.temporal.workflow.list({ query })) types.push(type);
    return types;
  }
  await passesSoon(async () =>
    expect(await openWorkflows()).toEqual(
      expect.arrayContaining(['dailyDigest', 'outreachLead', 'leftInvitation']),
    ),
  );

  const path = `/admin/tenants/${ids.tenants}`;
  for (const query of ['', '?confirm=Other'])
    expect((await system.admin.send('DELETE', path + query)).status).toBe(400);
  expect(await system.admin.delete(`${path}?confirm=Tests`)).toMatchObject({ adminSql: null });

  expect((await user.send('GET', '/tenant')).status).toBe(401);
  await session.ended;
  expect(
    await system.sql('select from pg_roles where rolname = $1', [new URL(databaseUrl).username]),
  ).toEqual([]);
  await passesSoon(async () => expect(await openWorkflows()).toEqual([]));
  await eventually(() =>
    schedule.inTemporal.describe().then(
      () => false,
      ({ name }) => name === 'ScheduleNotFoundError',
    ),
  );
  const rows = (await dumpDatabase(system.settings.DATABASE_URL)).split('\n');
  // The outbox may still hold calls that are owed to Temporal.
  expect(
    rows.filter((row) => !row.startsWith('outbox') && (row.includes(ids.tenants) || row.includes('zzgone'))),
  ).toEqual([]);
  expect((await bystander.get('/accounts')).accounts).toHaveLength(1);
  expect((await system.admin.send('DELETE', `${path}?confirm=Tests`)).status).toBe(404);
});

test("what a deleted tenant's member has spent still counts in a new tenant", async () => {
  const first = await system.account({ member: 700 });
  const [stranger] = await first.strangers(1);
  await first.post('/connect', { profileUrl: stranger.publicId });
  await system.admin.delete(`/admin/tenants/${(await first.get('/tenant')).tenant.id}?confirm=Tests`);
  const second = await system.account({ member: 700 });
  expect((await second.get('/usage')).usage.invitationsPerDay.used).toBe(1);
});
