import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { freePort } from '../../clients/cli/stack/ports.js';
import { startPostgres } from '../../clients/cli/stack/postgres.js';
import { postgresUser } from '../../clients/cli/stack/postgres-binaries.js';
import { startServer } from '../../clients/cli/stack/processes.js';
import { query } from './database.js';

/** Neither server runs as root, so the folder must be open to whoever runs it. */
function openFolder() {
  const dir = mkdtempSync(join(tmpdir(), 'andante-test-'));
  chmodSync(dir, 0o755);
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

/** The machine's PgBouncer before one database, in transaction mode. Gives the URL through it. */
export async function startPgBouncer(databaseUrl) {
  const [dir, url, port] = [openFolder(), new URL(databaseUrl), await freePort()];
  writeFileSync(join(dir, 'users.txt'), `"${url.username}" "${url.password}"\n`);
  writeFileSync(
    join(dir, 'pgbouncer.ini'),
    `[databases]
${url.pathname.slice(1)} = host=127.0.0.1 port=${url.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = ${dir}/users.txt
auth_user = ${url.username}
pool_mode = transaction
; Each transaction gets another server connection, as it does under load.
server_round_robin = 1
`,
  );
  url.port = port;
  const { stop } = await startServer({
    name: 'PgBouncer',
    dir,
    command: 'pgbouncer',
    args: [join(dir, 'pgbouncer.ini')],
    options: { ...postgresUser(), env: { PATH: `${process.env.PATH}:/usr/sbin` } },
    isReady: () => query(url.href, 'select').then(Boolean, () => false),
  });
  onTestFinished(stop);
  // Several server connections from the start.
  await Promise.all([1, 2, 3].map(() => query(url.href, 'select pg_sleep(0.2)')));
  return url.href;
}

/** A Postgres that takes only TLS, with a certificate for `localhost` from a private CA. */
export async function startPostgresWithTls() {
  const dir = openFolder();
  const file = (name) => join(dir, name);
  const certificate = (name, ...more) =>
    execFileSync(
      'openssl',
      `req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=${name} -keyout ${name}.key -out ${name}.pem`
        .split(' ')
        .concat(more),
      { cwd: dir, stdio: 'ignore' },
    );
  certificate('ca');
  certificate('other-ca');
  certificate('server', '-CA', 'ca.pem', '-CAkey', 'ca.key', '-addext', 'subjectAltName=DNS:localhost');
  const user = postgresUser();
  if (user) chownSync(file('server.key'), user.uid, user.gid);
  const settings = { ssl: 'on', ssl_cert_file: file('server.pem'), ssl_key_file: file('server.key') };
  const { url, stop } = await startPostgres({
    dataDir: dir,
    port: await freePort(),
    password: 'MARKED',
    settings,
  });
  onTestFinished(stop);
  writeFileSync(file('postgres/pg_hba.conf'), 'hostssl all all 127.0.0.1/32 scram-sha-256\n');
  await query(url, 'select pg_reload_conf()');
  return { url: url.replace('127.0.0.1', 'localhost'), file };
}
