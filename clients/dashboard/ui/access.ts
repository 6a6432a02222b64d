import { createContext, use } from 'react';
import { allows, type KeyScope } from '../../../core/tenants/scope.js';

const SCOPE_FOR = {
  read: 'read_stored',
  lookup: 'read',
  write: 'write_with_approval',
  approver: 'write',
  allAccounts: 'write',
} satisfies Record<string, KeyScope>;

/** What a button asks of the key. `allAccounts` also needs a key that is not limited to some accounts. */
export type Need = keyof typeof SCOPE_FOR;

/** The key that is signed in. The sign-in page has none. */
export const KeyContext = createContext<{ keyScope: KeyScope; keyLimited: boolean } | null>(null);

export function useMay(need: Need = 'write'): boolean {
  const key = use(KeyContext);
  return !key || (allows(key.keyScope, SCOPE_FOR[need]) && !(key.keyLimited && need === 'allAccounts'));
}
