/** From least to most. Under `write_with_approval`, whatever would be sent waits for the owner. */
export const KEY_SCOPES = ['read_stored', 'read', 'write_with_approval', 'write'] as const;
export type KeyScope = (typeof KEY_SCOPES)[number];

export const SCOPE_ADVICE =
  "A `read` key can read from LinkedIn, and so spend the account's budget. A `read_stored` key cannot.";

export function allows(scope: KeyScope, needed: KeyScope): boolean {
  return KEY_SCOPES.indexOf(scope) >= KEY_SCOPES.indexOf(needed);
}
