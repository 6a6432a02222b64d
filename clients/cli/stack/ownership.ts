import { spawnSync } from 'node:child_process';
import { accessSync, constants, lstatSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { AndanteError } from '../../../core/errors.js';

function nameOf(uid: number): string | undefined {
  return spawnSync('id', ['-nu', String(uid)], { encoding: 'utf8' }).stdout?.trim() || undefined;
}

const describeUser = (uid: number): string => nameOf(uid) ?? `user ${uid}`;
const ownUid = (): number => process.getuid?.() ?? 0;

function chownCommand(uid: number, path: string): string {
  const quoted = /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
  return `\`sudo chown -R ${nameOf(uid) ?? uid} ${quoted}\``;
}

export function isAccessError(error: unknown): boolean {
  return ['EACCES', 'EPERM'].includes((error as NodeJS.ErrnoException).code ?? '');
}

/** Explains why this user may not use `path`, which is `dataDir` or lies in it. Both are absolute. */
export function noAccessTo(path: string, dataDir: string): AndanteError {
  let owner: number;
  try {
    owner = lstatSync(path).uid;
  } catch {
    // The folder that holds it is closed to this user, or has no such entry because it cannot be written to.
    return noAccessTo(dirname(path), dataDir);
  }
  const user = describeUser(ownUid());
  if (path.length < dataDir.length)
    return new AndanteError(
      'forbidden',
      `${user} may not use ${dataDir}, because ${path} belongs to ${describeUser(owner)}.`,
      'Run Andante as that user, or choose another --data-dir.',
    );
  if (owner === ownUid())
    return new AndanteError(
      'forbidden',
      `The permissions of ${path} do not let its owner, ${user}, use it.`,
      'Allow reading and writing with `chmod -R u+rwX` on the data folder.',
    );
  return new AndanteError(
    'forbidden',
    `${path} belongs to ${describeUser(owner)}, and Andante is running as ${user}.`,
    `Run Andante as ${describeUser(owner)}, or take the folder over with ${chownCommand(ownUid(), dataDir)}.`,
  );
}

export function assertWritable(path: string, dataDir: string): void {
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
  } catch (error) {
    if (isAccessError(error)) throw noAccessTo(path, dataDir);
  }
}

function findOtherOwner(path: string, uid: number): { path: string; uid: number } | undefined {
  // A running server may remove a file at any moment.
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats || stats.isSymbolicLink()) return undefined;
  if (stats.uid !== uid) return { path, uid: stats.uid };
  for (const name of stats.isDirectory() ? readdirSync(path) : []) {
    const found = findOtherOwner(join(path, name), uid);
    if (found) return found;
  }
  return undefined;
}

/** Postgres must own every one of its files. `postgresUid` is given if it runs as another user than Andante. */
export function assertOwnsCluster(cluster: string, postgresUid: number | undefined): void {
  const found = findOtherOwner(cluster, postgresUid ?? ownUid());
  if (!found) return;
  const owner = describeUser(found.uid);
  const fix = chownCommand(postgresUid ?? ownUid(), postgresUid === undefined ? dirname(cluster) : cluster);
  throw new AndanteError(
    'forbidden',
    `${found.path} belongs to ${owner}, and Postgres would run as ${describeUser(postgresUid ?? ownUid())}.`,
    `Run Andante as the user who created the folder, or change the owner with ${fix}.`,
  );
}
