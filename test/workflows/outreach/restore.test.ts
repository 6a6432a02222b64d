import { expect, inject, test } from 'vitest';
import { Secret } from '../../../core/secret.js';
import { migrate } from '../../../core/store/migrate.js';
import { MIGRATIONS } from '../../../migrations/index.js';
import { BACK_UP, RESTORE } from '../../support/backup.js';
import { createDatabase, query } from '../../support/database.js';
import { eventually } from '../../support/eventually.js';
import { INVITE, message, texts, wait } from '../../support/steps.js';
import { ownSystem } from '../../support/system.js';

test('what went out between a backup and its restore is not sent again', async () => {
  const system = await ownSystem();
  const user = await system.account();
  const [[between, unbegun], [stranger]] = [await user.friends(2), await user.strangers(1)];
  const steps = (duration) => [message('First'), wait(duration), message('Second')];
  const sequence = await user.outreach([between], steps('1h'));
  await sequence.lead(between, 'delay');
  await user.post('/writes/hold');
  const others = [
    await user.outreach([unbegun], [message('Only')]),
    await user.outreach([stranger], [{ ...INVITE, note: 'Note' }]),
  ];
  await others[0].lead(unbegun, 'writes_held');
  await others[1].lead(stranger, 'writes_held');
  await system.sql(BACK_UP);

  async function letAllGo() {
    await user.patch(sequence.path, { steps: steps('1s') });
    await user.post('/writes/release');
    for (const { id } of [sequence, others[0]]) await user.ended(id);
    await others[1].lead(stranger, 'acceptance');
    return (await texts(user)).sort();
  }
  expect(await letAllGo()).toEqual(['First', 'Note', 'Only', 'Second']);
  await system.withoutWorker(() => system.sql(RESTORE));
  expect((await user.get(sequence.path)).campaign.status).toBe('running');
  expect(await letAllGo()).toEqual(['First', 'Note', 'Only', 'Second']);
});

test('a database that is restored under running processes holds its writes, and maintenance does not', async () => {
  const system = await ownSystem();
  const user = await system.account();
  const [friend] = await user.friends(1);
  const send = async (text) =>
    (await user.post('/send', { profileUrl: friend.memberId, message: text })).jobId;
  const hold = async () => (await user.get('/attention')).items.find(({ kind }) => kind === 'writes_held');
  for (const chore of ['vacuum (full, freeze)', 'reindex schema public', 'checkpoint'])
    await system.sql(chore);
  await user.post('/send', { profileUrl: friend.memberId, message: 'Before' });
  await eventually(async () => (await texts(user)).length === 1);

  await system.sql(BACK_UP);
  await user.post('/do-not-contact', { people: [friend.memberId] });
  await system.sql(RESTORE);
  const jobId = await send('After');
  expect(await texts(user)).toEqual(['Before']);
  expect((await user.waitsFor(jobId, 'writes_held')).message).toMatch(/restored/);
  expect((await eventually(hold)).message).toMatch(/restored from a backup or a copy/);
  await eventually(() => system.logs.some((line) => /"level":"warn".*restored/.test(line)));

  await user.post('/writes/release');
  await user.ended(jobId);
  await system.anotherApi();
  expect([await hold(), await texts(user)]).toEqual([undefined, ['Before', 'After']]);
  await user.post('/writes/hold');
  expect((await hold()).message).not.toMatch(/restored/);
});

const ADD_TENANT = `
  insert into tenants (id, name, sandbox, created_at) values (gen_random_uuid(), 'Owner', false, now())`;
// pg_restore loads the rows first, and makes the primary keys afterwards.
const ADD_KEY_AFTER_ROWS = `
  alter table tenants drop constraint tenants_pkey cascade;
  alter table tenants add primary key (id)`;

test.each([
  { database: 'that was never restored', steps: ['vacuum (full, freeze)'], isHeld: false },
  { database: 'that was just restored from a dump', steps: [ADD_KEY_AFTER_ROWS], isHeld: true },
  {
    database: 'that was restored, and used since',
    steps: [ADD_KEY_AFTER_ROWS, "update tenants set name = 'Renamed'"],
    isHeld: false,
  },
])('an upgraded database of 0.2.0 $database has writesHeld: $isHeld', async ({ steps, isHeld }) => {
  const url = await createDatabase();
  await migrate(new Secret(url), Object.keys(MIGRATIONS).slice(0, 14));
  for (const step of [ADD_TENANT, ...steps]) await query(url, step);
  const { admin } = await ownSystem({ hasWorker: false, environment: { DATABASE_URL: url } });
  expect((await admin.get('/admin/tenants')).tenants).toMatchObject([{ writesHeld: isHeld }]);
});

test('a role that is no superuser runs as usual, and a copy of its database is held', async () => {
  const url = new URL(await createDatabase());
  const name = url.pathname.slice(1);
  const asSuperuser = (statement) => query(inject('postgresUrl'), statement);
  await asSuperuser(`create role ${name} login password 'test'; alter database ${name} owner to ${name}`);
  Object.assign(url, { username: name, password: 'test' });
  await migrate(new Secret(url.href));
  await query(url.href, `${ADD_TENANT}; insert into origins (tenant_id) select id from tenants`);
  await asSuperuser(`create database ${name}_copy template ${name}`);

  for (const [DATABASE_URL, writesHeld] of [
    [url.href, false],
    [`${url.href}_copy`, true],
  ]) {
    const { admin } = await ownSystem({ hasWorker: false, environment: { DATABASE_URL } });
    expect((await admin.get('/admin/tenants')).tenants).toMatchObject([{ writesHeld }]);
  }
});
