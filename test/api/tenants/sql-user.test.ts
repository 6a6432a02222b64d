import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import { expect, inject, onTestFinished, test } from 'vitest';
import { Secret } from '../../../core/secret.js';
import { deleteFreeLocks, takeLock } from '../../../core/store/locks.js';
import { migrate } from '../../../core/store/migrate.js';
import { endLongSqlTransactions } from '../../../core/store/sql-sessions.js';
import { dropFormerRoles, issueSqlUser } from '../../../core/tenants/sql-user/sql-user.js';
import { createTenant } from '../../../core/tenants/store/tenants.js';
import { MIGRATIONS } from '../../../migrations/index.js';
import { createDatabase, createMigratedDatabase, query } from '../../support/database.js';
import { eventually } from '../../support/eventually.js';
import { openSession, sqlUserOf, sqlUserPath } from '../../support/sql-user.js';
import { storeOn } from '../../support/store.js';
import { ownSystem, sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const SLUGS = 'select public_id from people';
const roleIn = (url) => new URL(url).username;

async function tenantWith(slug, on = system) {
  const user = await on.tenant();
  await user.post('/lists', `linkedin.com/in/${slug}`);
  return user;
}

/** A tenant with a SQL user, in a database on which nothing runs. */
async function idleDatabase() {
  const url = await createMigratedDatabase();
  const tenantId = randomUUID();
  const { role, password } = await storeOn(url).transact(async (tx) => {
    await createTenant(tx, { id: tenantId, name: 'Idle', sandbox: true, bookkeepingDays: null });
    return issueSqlUser(tx, tenantId);
  });
  const readerUrl = Object.assign(new URL(url), { username: role, password: password.reveal() }).href;
  return { url, readerUrl, tenantId };
}

/** A database whose owner is no superuser, as on a managed server. */
async function systemOwnedBy(attributes) {
  const superuserUrl = await createDatabase();
  const name = new URL(superuserUrl).pathname.slice(1);
  await query(
    superuserUrl,
    `create role ${name} login ${attributes} password 'test'; alter database ${name} owner to ${name};
    revoke connect on database ${name} from public`,
  );
  const DATABASE_URL = Object.assign(new URL(superuserUrl), { username: name }).href;
  return { superuserUrl, own: await ownSystem({ hasWorker: false, environment: { DATABASE_URL } }) };
}

test("a SQL user reads its tenant's views, and can read or change nothing else", async () => {
  const [mine, theirs] = [await tenantWith('mine'), await tenantWith('theirs')];
  const [url, theirUrl] = [await sqlUserOf(system, mine), await sqlUserOf(system, theirs)];
  const reader = await openSession(url);
  expect(await reader.query(SLUGS)).toEqual([{ public_id: 'mine' }]);
  expect(await query(theirUrl, SLUGS)).toEqual([{ public_id: 'theirs' }]);
  expect(await system.sql('select from reporting.people')).toEqual([]);

  const tables = await system.sql(
    "select relname from pg_class where relnamespace = 'public'::regnamespace and relkind in ('r', 'v', 'S')",
  );
  for (const statement of [
    ...tables.map(({ relname }) => `select from public.${relname}`),
    'create table reporting.own ()',
    'create table public.own ()',
    `set role ${roleIn(theirUrl)}`,
    'set role andante',
    'select from pg_authid',
  ])
    await expect(reader.query(statement), statement).rejects.toThrow(/permission denied/);
  await expect(reader.query('delete from people')).rejects.toThrow(/cannot delete|permission denied/);
  await expect(reader.query('begin; lock table people')).rejects.toThrow(/permission denied/);

  // A condition that fails on some rows, and would quote them, never meets another tenant's.
  const quoting = "select from people where (nullif(public_id, 'mine'))::integer = 0";
  expect(await query(url, quoting)).toEqual([]);
  expect(system.logs.join()).not.toContain(new URL(url).password);
});

test('a new SQL user replaces the last, and a revoked one is gone with its sessions', async () => {
  const user = await tenantWith('ada');
  const path = await sqlUserPath(user);
  expect(await system.admin.get(path)).toEqual({ sqlUser: null });
  const once = { 'idempotency-key': randomUUID() };
  const first = await system.admin.post(path, undefined, once);
  expect(first).toMatchObject({
    adminSql: null,
    sqlUser: { role: roleIn(first.databaseUrl), canLogIn: true },
  });
  expect(await system.admin.post(path, undefined, once)).toEqual({ ...first, databaseUrl: null });
  expect(first.sqlUser.url).toBe(first.databaseUrl.replace(/:\w+@/, '@'));

  const early = await openSession(first.databaseUrl);
  await early.query('begin isolation level repeatable read; select from people');
  const { databaseUrl } = await system.admin.post(path);
  await early.ended;
  await expect(query(first.databaseUrl, SLUGS)).rejects.toThrow(/authentication failed/);

  // A role may own things, and may lock its own row in the catalog.
  const late = await openSession(databaseUrl);
  expect(await late.query(SLUGS)).toEqual([{ public_id: 'ada' }]);
  await late.query('select lo_create(0); create temporary view own as select * from people');
  await late.query("begin; alter role current_user password 'changed'");
  expect(await system.admin.delete(path)).toEqual({ revoked: true, adminSql: null });
  await late.ended;
  expect(await system.sql('select from pg_roles where rolname = $1', [roleIn(databaseUrl)])).toEqual([]);
  expect(await system.admin.delete(path)).toEqual({ revoked: false, adminSql: null });
  expect((await system.admin.send('POST', `/admin/tenants/${randomUUID()}/sql-user`)).status).toBe(404);
});

test('of several SQL users that are created at once, one remains', async () => {
  const path = await sqlUserPath(await tenantWith('ada'));
  const replies = await Promise.all([1, 2, 3, 4].map(() => system.admin.post(path)));
  const roles = replies.map(({ databaseUrl }) => roleIn(databaseUrl));
  expect(await system.sql('select rolname as role from pg_roles where rolname = any($1)', [roles])).toEqual([
    { role: (await system.admin.get(path)).sqlUser.role },
  ]);
});

test("a SQL user's advisory locks and open transaction delay no event, webhook or repeated request", async () => {
  const user = await system.account();
  const { tenant } = await user.get('/tenant');
  const reader = await openSession(await sqlUserOf(system, user));
  await reader.query(
    `select pg_advisory_lock(hashtext($1)), pg_advisory_lock(hashtext('webhooks'), hashtext($1)),
      pg_advisory_lock(hashtext($1), hashtext(encode(sha256('once'), 'hex'))), pg_advisory_lock(hashtextextended('events ' || $1, 0))`,
    [tenant.id],
  );
  await reader.query('begin; select pg_current_xact_id(); select from actions; select from people');

  const receiver = await user.listen(['action_send_completed']);
  const [friend] = await user.friends(1);
  await user.post('/send', { profileUrl: friend.publicId, message: 'Hello' }, { 'idempotency-key': 'once' });
  await receiver.next('action_send_completed');
  expect(await reader.query('select text from actions')).toEqual([{ text: 'Hello' }]);

  await endLongSqlTransactions(system.store.db);
  expect(await reader.query('select 1 as alive')).toEqual([{ alive: 1 }]);
  await endLongSqlTransactions(system.store.db, 0);
  await reader.ended;
});

test('a named lock has one holder at a time, whether or not its row exists or is being purged', async () => {
  const name = randomUUID();
  let holders = 0;
  let mostHolders = 0;
  const hold = () =>
    system.store.transact(async (tx) => {
      await takeLock(tx, 'test', name);
      mostHolders = Math.max(mostHolders, ++holders);
      await sql`select pg_sleep(0.005)`.execute(tx.db);
      holders--;
    });
  for (let round = 0; round < 5; round++)
    await Promise.all([hold(), hold(), deleteFreeLocks(system.store.db), hold()]);
  expect(mostHolders).toBe(1);
});

test('a migration ends the sessions that block it, leaves the others, and can alter a table under the views', async () => {
  const { url, readerUrl } = await idleDatabase();
  const [inTransaction, withLock, bystander] = await Promise.all([1, 2, 3].map(() => openSession(readerUrl)));
  await inTransaction.query('begin; select from people');
  await withLock.query('select pg_advisory_lock(3853314791062309107)');
  const later =
    'alter table people rename headline to tagline; alter table people add age integer; create table later ()';
  MIGRATIONS['9999-later'] = { up: (db) => sql.raw(later).execute(db) };
  onTestFinished(() => delete MIGRATIONS['9999-later']);

  expect(await migrate(new Secret(url))).toEqual(['9999-later']);
  await Promise.all([inTransaction.ended, withLock.ended]);
  expect(await bystander.query('select headline from people')).toEqual([]);
  expect(await query(url, "select rowsecurity from pg_tables where tablename = 'later'")).toEqual([
    { rowsecurity: true },
  ]);
});

test('nothing in a dump names the role, and a copy of the database leaves the original its user', async () => {
  const { url, readerUrl, tenantId } = await idleDatabase();
  const dependents = 'select from pg_shdepend where refobjid = $1::regrole and dbid <> 0';
  expect(await query(url, dependents, [roleIn(readerUrl)])).toEqual([]);

  const name = new URL(url).pathname.slice(1);
  await query(
    inject('postgresUrl'),
    'select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = $1',
    [name],
  );
  const copyUrl = await createDatabase(name);
  // This is what `pg_restore --no-acl` leaves.
  await query(
    copyUrl,
    'revoke all on schema reporting from public; revoke all on all tables in schema reporting from public',
  );
  const copy = storeOn(copyUrl);
  const { role, password } = await copy.transact((tx) => issueSqlUser(tx, tenantId));
  expect(await dropFormerRoles(copy, tenantId)).toEqual([]);
  expect(
    await query(Object.assign(new URL(copyUrl), { username: role, password: password.reveal() }).href, SLUGS),
  ).toEqual([]);
  expect(await query(readerUrl, SLUGS)).toEqual([]);
});

test('a database user that may create roles, and is no superuser, does it all by itself', async () => {
  const { own, superuserUrl } = await systemOwnedBy('createrole');
  const path = await sqlUserPath(await tenantWith('ada', own));
  const { databaseUrl, adminSql } = await own.admin.post(path);
  const reader = await openSession(databaseUrl);
  expect([adminSql, await reader.query(SLUGS)]).toEqual([null, [{ public_id: 'ada' }]]);
  expect(await own.admin.delete(path)).toEqual({ revoked: true, adminSql: null });
  await reader.ended;

  await query(superuserUrl, 'grant create on schema public to public');
  expect((await own.admin.send('POST', path)).error).toMatchObject({
    statusCode: 409,
    action: expect.stringContaining('revoke create on schema "public" from public'),
  });
});

test('one that may not gives the SQL for an administrator, and still cuts off a revoked user at once', async () => {
  const { own, superuserUrl } = await systemOwnedBy('');
  const path = await sqlUserPath(await tenantWith('ada', own));
  const { databaseUrl, adminSql, sqlUser } = await own.admin.post(path);
  expect(sqlUser.canLogIn).toBe(false);
  expect(adminSql).not.toContain(new URL(databaseUrl).password);
  await query(superuserUrl, adminSql);
  expect(await query(databaseUrl, SLUGS)).toEqual([{ public_id: 'ada' }]);
  expect((await own.admin.get(path)).sqlUser.canLogIn).toBe(true);

  // Without the grant in that SQL, a migration cannot end the session. It says so, and does not hang.
  const owner = roleIn(own.settings.DATABASE_URL);
  const reader = await openSession(databaseUrl);
  await reader.query('select pg_advisory_lock(3853314791062309107)');
  await query(superuserUrl, `revoke ${sqlUser.role} from ${owner}`);
  await expect(migrate(new Secret(own.settings.DATABASE_URL))).rejects.toThrow(
    /SQL user's session blocks the migration/,
  );
  await query(superuserUrl, `grant ${sqlUser.role} to ${owner}`);

  const revoked = await own.admin.delete(path);
  await reader.ended;
  expect(await query(databaseUrl, SLUGS)).toEqual([]);
  await query(superuserUrl, revoked.adminSql);
  await eventually(() => query(databaseUrl, SLUGS).then(() => false, Boolean));
  expect(await own.admin.delete(path)).toEqual({ revoked: false, adminSql: null });
});
