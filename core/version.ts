import { createHash } from 'node:crypto';
import { z } from 'zod';
import { AndanteError } from './errors.js';

// A version is a digest of what can be edited, and no counter. So it also changes with a merge, an erasure or an import, none of which has to remember it.

export const versionSchema = z
  .string()
  .describe('Changes whenever anything that can be edited here does. Send it back with an edit.');

export const givenVersion = z
  .string()
  .max(100)
  .optional()
  .describe('As last read. If it is out of date, the response is 409 and nothing is changed.');

/** The same for two values that differ only in the order of their keys. */
export function fingerprintOf(whole: unknown): string {
  const sorted = (_key: string, value: unknown): unknown =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([first], [second]) => (first < second ? -1 : 1)))
      : value;
  return createHash('sha256').update(JSON.stringify(whole, sorted)).digest('hex');
}

export function versionFrom(...editable: unknown[]): string {
  return fingerprintOf(editable).slice(0, 16);
}

/** The caller must hold the lock of the row that it is about to change. */
export function assertVersion(given: string | undefined, current: string): void {
  if (given === undefined || given === current) return;
  throw new AndanteError(
    'stale_version',
    'This has changed since you read it, so nothing was saved.',
    'Read it again, and send your change with the new version.',
  );
}
