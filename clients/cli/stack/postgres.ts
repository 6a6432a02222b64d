import { execFile } from 'node:child_process';
import { chmodSync, chownSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { AndanteError } from '../../../core/errors.js';
import { Secret } from '../../../core/secret.js';
import { SECOND } from '../../../core/time.js';
import { isMarkedAsCopy, markIfCopy } from './copies.js';
import { assertOwnsCluster } from './ownership.js';
import { freePort } from './ports.js';
import {
  type PostgresUser,
  postgresBinaries,
  postgresMajorVersion,
  postgresUser,
} from './postgres-binaries.js';
import { type Child, endLeftover, startServer, until } from './processes.js';

export interface PostgresOptions {
  dataDir: string;
  port: number;
  password: string;
  settings?: Record<string, string>;
}

/**
 * Another user may be unable to walk the path to a folder, yet can work in it if started there.
 * This names the folder without its path, so none of the owner's folders has to be opened up.
 */
function fromInside(folder: string, user: PostgresUser | undefined): string {
  return user && process.platform === 'linux' ? '/proc/self/cwd' : folder;
}

/** Made beside its final place, so that a killed first run leaves no half cluster. */
async function createCluster(
  bin: string,
  cluster: string,
  user: PostgresUser | undefined,
  password: string,
): Promise<void> {
  const partial = `${cluster}.new`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { mode: 0o700 });
  if (user) chownSync(partial, user.uid, user.gid);
  const args = [
    '-D',
    fromInside(partial, user),
    '--username=andante',
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    '--locale=C',
    '--locale-provider=builtin',
    '--builtin-locale=C.UTF-8',
  ];
  // The shell's pipe belongs to the same user as initdb, who may therefore open it by name.
  await promisify(execFile)(
    'sh',
    ['-c', 'echo "$PASSWORD" | "$0" "$@" --pwfile=/dev/stdin', join(bin, 'initdb'), ...args],
    {
      ...user,
      cwd: partial,
      env: { PATH: process.env.PATH, PASSWORD: password },
    },
  );
  renameSync(partial, cluster);
}

/** Undefined if the file is missing, or closed to this user. */
function storedMajorVersion(cluster: string): string | undefined {
  try {
    return readFileSync(join(cluster, 'PG_VERSION'), 'utf8').trim();
  } catch {
    return undefined;
  }
}

/** Checks, without changing anything, that the embedded server can open the folder's database if it has one. */
export function assertClusterUsable(dataDir: string): void {
  const cluster = join(dataDir, 'postgres');
  if (!existsSync(cluster)) return;
  const embedded = String(postgresMajorVersion());
  const stored = storedMajorVersion(cluster);
  if (stored && stored !== embedded)
    throw new AndanteError(
      'conflict',
      `${cluster} was created by Postgres ${stored}, and this release of Andante has Postgres ${embedded}, which cannot open it.`,
      `Run \`andante backup\` with the release that created it, and \`andante restore\` with this one. Or run Postgres ${stored} on it yourself, and set DATABASE_URL.`,
    );
  assertOwnsCluster(cluster, postgresUser()?.uid);
  if (!stored || !existsSync(join(cluster, 'global', 'pg_control')))
    throw new AndanteError(
      'conflict',
      `${cluster} is not a complete Postgres database.`,
      'Copy the data folder again while Andante is stopped, or restore a backup into an empty folder.',
    );
}

function explainIfCopy(error: unknown, dataDir: string): unknown {
  if (!(error instanceof AndanteError) || !isMarkedAsCopy(dataDir)) return error;
  return new AndanteError(
    error.code,
    error.message,
    `${error.action} This folder is a copy, and one that was made while Andante ran can be incomplete. Use \`andante backup\` and \`andante restore\` instead.`,
  );
}

async function acceptsConnections(url: string): Promise<boolean> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 5 * SECOND }).on(
    'error',
    () => {},
  );
  return client.connect().then(
    () => client.end().then(() => true),
    () => false,
  );
}

export async function startPostgres({
  dataDir,
  port,
  password,
  settings,
}: PostgresOptions): Promise<Child & { url: string }> {
  const user = postgresUser();
  const bin = postgresBinaries(user);
  const cluster = join(dataDir, 'postgres');
  assertClusterUsable(dataDir);
  await endLeftover(dataDir, 'Postgres');
  if (existsSync(cluster)) await markIfCopy(dataDir, cluster);
  else await createCluster(bin, cluster, user, password);
  // Postgres rejects a folder that others may enter, as they can after some ways of copying.
  chmodSync(cluster, 0o700);
  // The server that wrote it is gone or uses another folder. While its id is in use, Postgres would not start.
  rmSync(join(cluster, 'postmaster.pid'), { force: true });

  const url = `postgres://andante:${password}@127.0.0.1:${port}/postgres`;
  // An error's detail and statement can quote a person's row.
  const all = {
    port,
    listen_addresses: '127.0.0.1',
    unix_socket_directories: '',
    log_error_verbosity: 'terse',
    ...settings,
  };
  const args = [
    '-D',
    fromInside(cluster, user),
    ...Object.entries(all).flatMap(([name, value]) => ['-c', `${name}=${value}`]),
  ];
  const options = { ...user, cwd: cluster, env: { LC_ALL: 'C' } };
  let server: Child | undefined;
  // The sessions of a killed server take a moment to notice, and hold its memory until then.
  await until(async () => {
    try {
      server = await startServer({
        name: 'Postgres',
        dir: dataDir,
        command: join(bin, 'postgres'),
        args,
        options,
        isReady: () => acceptsConnections(url),
      });
    } catch (error) {
      if (!/pre-existing shared memory/.test(String(error))) throw explainIfCopy(error, dataDir);
    }
    return server !== undefined;
  }, 30 * SECOND);
  if (!server) throw new Error(`Processes of an earlier Postgres still use ${cluster}.`);
  return { ...server, url };
}

/** Runs a folder's Postgres only for as long as `work` takes. */
export async function withPostgres<T>(
  dataDir: string,
  password: string,
  work: (url: Secret) => Promise<T>,
): Promise<T> {
  const { url, stop } = await startPostgres({ dataDir, port: await freePort(), password });
  return work(new Secret(url)).finally(stop);
}
