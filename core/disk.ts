import { statfsSync } from 'node:fs';
import { AndanteError } from './errors.js';

/** Postgres adds to its log 16 MB at a time, and stops when it cannot. */
const LEAST_FREE_BYTES = 20 * 1024 * 1024;
/** The system's codes for a full disk and a spent quota, and the code of Postgres for both. */
const FULL_DISK_CODES = ['ENOSPC', 'EDQUOT', '53100'];

export function isDiskFull(dir: string): boolean {
  try {
    const { blocks, bavail, bsize, files, ffree } = statfsSync(dir);
    // A file system that has no such limit reports a total of zero.
    return (blocks > 0 && bavail * bsize < LEAST_FREE_BYTES) || (files > 0 && ffree === 0);
  } catch {
    // Whoever uses the folder reports why it cannot be read.
    return false;
  }
}

export function isFullDiskError(error: unknown): boolean {
  return error instanceof Error && 'code' in error && FULL_DISK_CODES.includes(String(error.code));
}

/** For the operator, who may be told the path. */
export function noRoomFor(path: string): AndanteError {
  return new AndanteError(
    'unavailable',
    `The disk is full, so Andante cannot write to ${path}.`,
    'Free at least 100 MB on that disk, and run the command again.',
  );
}
