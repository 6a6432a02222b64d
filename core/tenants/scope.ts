/** From least to most. Under `write_with_approval`, whatever would be sent waits for the owner. */
export const KEY_SCOPES = ['read', 'write_with_approval', 'write'] as const;
export type KeyScope = (typeof KEY_SCOPES)[number];

export function allows(scope: KeyScope, needed: KeyScope): boolean {
  return KEY_SCOPES.indexOf(scope) >= KEY_SCOPES.indexOf(needed);
}
