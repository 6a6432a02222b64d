import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

// Temporal's development server never migrates its database. On the file of another minor version, workflows may run
// while schedules cannot be created. The file holds nothing that unfinished work needs, so it can be replaced.

export const databaseIn = (dataDir: string): string => join(dataDir, 'temporal.db');
const versionFileIn = (dataDir: string): string => join(dataDir, 'temporal.version');
const textOf = (path: string): string => (existsSync(path) ? readFileSync(path, 'utf8') : '');

/** The CLI names its server in the same way in `--version` and at the start of the server's log. */
export function serverVersionIn(text: string): string | undefined {
  return /\bserver (\d+\.\d+\.\d+)/i.exec(text)?.[1];
}

export function isSameMinorVersion(one: string | undefined, other: string): boolean {
  const minorOf = (version = ''): string => version.split('.', 2).join('.');
  return minorOf(one) === minorOf(other);
}

export interface StoredDatabase {
  serverVersion: string | undefined;
  /** If false, the version is only that of the last server that ran on the file, which may not have created it. */
  isRecorded: boolean;
}

export function findDatabase(dataDir: string): StoredDatabase | undefined {
  if (!existsSync(databaseIn(dataDir))) return undefined;
  const recorded = /\d+\.\d+\.\d+/.exec(textOf(versionFileIn(dataDir)))?.[0];
  return {
    serverVersion: recorded ?? serverVersionIn(textOf(join(dataDir, 'temporal.log'))),
    isRecorded: recorded !== undefined,
  };
}

export function recordServerVersion(dataDir: string, version: string | undefined): void {
  writeFileSync(versionFileIn(dataDir), `${version ?? ''}\n`, { mode: 0o600, flush: true });
}

/** Renames the database and its companion files, so that the next server creates a new one. */
export function setDatabaseAside(dataDir: string, label: string, cause: string): void {
  const aside = join(dataDir, `temporal-${label}.db`);
  for (const ending of ['-shm', '-wal', '']) {
    rmSync(aside + ending, { force: true });
    if (existsSync(databaseIn(dataDir) + ending)) renameSync(databaseIn(dataDir) + ending, aside + ending);
  }
  console.error(
    `${cause} Andante moved it to ${aside}, which you can delete. Unfinished work and schedules continue from Postgres, with new workflow histories.`,
  );
}
