import { createHash } from 'node:crypto';

/** Hashed, since it outlives the account. A member of the sandbox is never one of LinkedIn. */
export function memberKeyOf(memberId: string, { sandbox }: { sandbox: boolean }): string {
  return createHash('sha256').update(`${sandbox} ${memberId}`).digest('hex');
}
