import type { Secret } from '../secret.js';
import type { Cipher } from './cipher.js';

/** Every encrypted column. Key rotation walks this list, and nothing can be sealed outside it. */
export const SEALED_COLUMNS = [
  'accounts.sealedCookies',
  'accounts.sealedProxyUrl',
  'jobs.sealedInput',
  'pendingErasures.sealedPerson',
  'webhooks.sealedUrl',
  'webhooks.sealedSecret',
  'webhooks.sealedOldSecret',
] as const;

export type SealedColumn = (typeof SEALED_COLUMNS)[number];

// A value is bound to its column and row, so one copied elsewhere does not open.
export function sealColumn(cipher: Cipher, column: SealedColumn, rowId: string, value: Secret): string {
  return cipher.seal(value, `${column}:${rowId}`);
}

export function openColumn(cipher: Cipher, column: SealedColumn, rowId: string, sealed: string): Secret {
  return cipher.open(sealed, `${column}:${rowId}`);
}
