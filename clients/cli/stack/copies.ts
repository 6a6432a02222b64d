import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { SECOND } from '../../../core/time.js';

// In `pg_control`, Postgres stores when it created the cluster and when it last wrote that file, in whole seconds.
const SYSTEM_IDENTIFIER_OFFSET = 0;
const WRITE_TIME_OFFSET = 24;
const LONGEST_WRITE_MS = 3 * SECOND;

const markIn = (dataDir: string): string => join(dataDir, 'copied');

/**
 * Whether the files were put here after Postgres last used them. A copy can keep a file's modification time, but not
 * the time of its birth or of its last change. Renaming a folder changes neither for the files in it.
 */
function isCopy(cluster: string): boolean {
  const controlFile = join(cluster, 'global', 'pg_control');
  const control = readFileSync(controlFile);
  const createdBy = (Number(control.readBigUInt64LE(SYSTEM_IDENTIFIER_OFFSET) >> 32n) + 1) * SECOND;
  const lastUsedAt = Number(control.readBigInt64LE(WRITE_TIME_OFFSET)) * SECOND;
  const hasNewFiles = statSync(join(cluster, 'PG_VERSION')).birthtimeMs >= Math.max(createdBy, lastUsedAt);
  const wasOverwritten = statSync(controlFile).ctimeMs > lastUsedAt + LONGEST_WRITE_MS;
  return hasNewFiles || wasOverwritten;
}

/** Starting Postgres destroys the evidence, so the finding is kept in a file until the database has recorded it. */
export async function markIfCopy(dataDir: string, cluster: string): Promise<void> {
  if (!isCopy(cluster)) return;
  writeFileSync(markIn(dataDir), '', { mode: 0o600, flush: true });
  // If Postgres ran only within the second in which the files were born, its next start would take them for a copy again.
  await delay(SECOND);
}

export function isMarkedAsCopy(dataDir: string): boolean {
  return existsSync(markIn(dataDir));
}

export function clearCopyMark(dataDir: string): void {
  rmSync(markIn(dataDir), { force: true });
}
