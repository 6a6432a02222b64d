import { isDiskFull, isFullDiskError } from '../core/disk.js';
import { AndanteError } from '../core/errors.js';
import { isDatabaseDown } from '../core/store/connection-faults.js';

export function diskIsFull(): AndanteError {
  return new AndanteError(
    'unavailable',
    "The server's disk is full.",
    'Free some space on it, or ask its operator to. Work then continues by itself.',
  );
}

/** A full disk can also stop the embedded servers in `dataDir`, and then it is the cause of their outage. */
export function isCausedByFullDisk(error: unknown, dataDir: string | undefined): boolean {
  if (isFullDiskError(error)) return true;
  const isOutage = isDatabaseDown(error) || (error instanceof AndanteError && error.code === 'unavailable');
  return isOutage && dataDir !== undefined && isDiskFull(dataDir);
}
