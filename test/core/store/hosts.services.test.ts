import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { Secret } from '../../../core/secret.js';
import { openPool } from '../../../core/store/database.js';
import { migrate } from '../../../core/store/migrate.js';
import { inTransaction } from '../../../core/store/transaction.js';
import { MIGRATIONS } from '../../../migrations/index.js';
import { andante } from '../../support/command.js';
import { createDatabase, query } from '../../support/database.js';
import { startPgBouncer, startPostgresWithTls } from '../../support/postgres-hosts.js';
import { openSession, sqlUserOf, sqlUserPath } from '../../support/sql-user.js';
import { ownSystem } from '../../support/system.js';

const ANDANTE_ENCRYPTION_KEY = 'the-encryption-key-of-tests-0123456789';
const run = (command, DATABASE_URL) => andante([command], { DATABASE_URL, ANDANTE_ENCRYPTION_KEY }).exited;

function poolOf(url, options) {
  const pool = openPool(new Secret(url), options);
  onTestFinished(() => pool.end());
  return pool;
}

test('through PgBouncer, two processes migrate at once and leave no lock behind', async () => {
  const direct = await createDatabase();
  const url = new Secret(await startPgBouncer(direct));
  expect((await Promise.all([migrate(url), migrate(url)])).flat()).toEqual(Object.keys(MIGRATIONS));
  const locks = `select from pg_locks join pg_database on oid = database
    where locktype = 'advisory' and datname = current_database()`;
  expect(await query(direct, locks)).toEqual([]);
}, 20_000);

test('through PgBouncer, crawls and sends run with no fault', async () => {
  const system = await ownSystem({
    environment: { DATABASE_URL: await startPgBouncer(await createDatabase()) },
  });
  await Promise.all(
    [1, 2, 3].map(async () => {
      const user = await system.account();
      const receiver = await user.listen(['job_completed']);
      await user.crawl({ search: { keywords: 'engineer' }, maxProfiles: 8 });
      const [friend] = await user.friends(1);
      await user.post('/send', { profileUrl: friend.publicId, message: 'Once' });
      const { body } = await receiver.next('job_completed', ({ kind }) => kind === 'crawl');
      expect(body.data.result.visited).toBe(8);
      expect(await user.world.writes()).toMatchObject([{ text: 'Once' }]);
    }),
  );
  expect(system.logs.filter((line) => /"level":"(warn|error)"/.test(line))).toEqual([]);
});

test('through PgBouncer, each SQL user sees its own tenant, cannot block a migration, and can be revoked', async () => {
  const DATABASE_URL = await startPgBouncer(await createDatabase());
  const system = await ownSystem({ hasWorker: false, environment: { DATABASE_URL } });
  const readers = [];
  for (const slug of ['ada', 'bo']) {
    const user = await system.tenant();
    await user.post('/lists', `linkedin.com/in/${slug}`);
    readers.push({ slug, user, url: await sqlUserOf(system, user) });
  }
  for (const { slug, url } of [...readers, ...readers])
    expect(await query(url, 'select public_id from people')).toEqual([{ public_id: slug }]);

  const [{ user, url }] = readers;
  const session = await openSession(url);
  await session.query('begin; select pg_advisory_xact_lock(3853314791062309107)');
  expect(await migrate(new Secret(DATABASE_URL))).toEqual([]);
  await system.admin.delete(await sqlUserPath(user));
  await expect(query(url, 'select from people')).rejects.toThrow();
});

test("a transaction has its idle timeout on either way, and PgBouncer's other clients do not inherit it", async () => {
  const direct = await createDatabase();
  const pooled = await startPgBouncer(direct);
  const show = "select current_setting('idle_in_transaction_session_timeout') as timeout";
  for (const url of [direct, pooled, pooled, pooled]) {
    const { rows } = await inTransaction(await poolOf(url).connect(), (db) => sql.raw(show).execute(db));
    expect(rows).toEqual([{ timeout: '30s' }]);
  }
  expect(await query(pooled, show)).toEqual([{ timeout: '0' }]);
});

test('statements are prepared on a connection of their own, and not on one that PgBouncer shares', async () => {
  const direct = await createDatabase();
  const preparedOn = async (url) =>
    inTransaction(await poolOf(url, { preparesStatements: true }).connect(), async (db) => {
      await sql`select ${1}::int`.execute(db);
      return (await sql`select from pg_prepared_statements`.execute(db)).rows.length;
    });
  expect([await preparedOn(direct), await preparedOn(await startPgBouncer(direct))]).toEqual([1, 0]);
});

test("PgBouncer's refusals are told from an outage", async () => {
  const url = await startPgBouncer(await createDatabase());
  for (const [wrong, cause] of [
    [`${url}?options=-c%20work_mem%3D8MB`, /unsupported startup parameter.*\n.*ignore_startup_parameters/],
    [url.replace(':test@', ':wrong@'), /refused.*authentication failed.*\n.*password/],
    [`${url}_other`, /refused.*no such database/],
  ])
    expect((await run('api', wrong)).output).toMatch(cause);
});

test('a Postgres with a private CA works as the docs say, and each refusal names its fix', async () => {
  const { url, file } = await startPostgresWithTls();
  const byAddress = url.replace('localhost', '127.0.0.1');
  for (const right of [
    `${url}?sslmode=verify-full&sslrootcert=${file('ca.pem')}`,
    `${url}?sslmode=require&uselibpqcompat=true`,
    `${byAddress}?sslmode=verify-ca&sslrootcert=${file('ca.pem')}&uselibpqcompat=true`,
  ])
    expect(await run('migrate', right)).toMatchObject({ code: 0 });

  const BOTH_FIXES = /certificate.*\n.*sslmode=verify-full&sslrootcert=.*uselibpqcompat=true/;
  for (const [command, wrong, cause] of [
    ['migrate', `${url}?sslmode=require`, BOTH_FIXES],
    ['api', `${url}?sslmode=verify-full&sslrootcert=${file('other-ca.pem')}`, BOTH_FIXES],
    ['worker', `${url}?sslmode=verify-full`, BOTH_FIXES],
    ['rotate-encryption-key', `${url}?sslmode=verify-full`, BOTH_FIXES],
    [
      'migrate',
      `${byAddress}?sslmode=verify-full&sslrootcert=${file('ca.pem')}`,
      /certificate.*\n.*host name/,
    ],
    ['migrate', url, /no encryption.*\n.*sslmode=verify-full/],
    ['migrate', `${url}?sslrootcert=${file('none.pem')}`, /none\.pem.*\n.*DATABASE_URL/],
    ['migrate', `${await createDatabase()}?sslmode=verify-full`, /does not support SSL.*\n.*sslmode=disable/],
  ]) {
    const { code, output } = await run(command, wrong);
    expect.soft(output, wrong).toMatch(cause);
    expect.soft([code, output.includes('MARKED')]).toEqual([3, false]);
  }
});
