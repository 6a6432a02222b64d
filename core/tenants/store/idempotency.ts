import { createHash } from 'node:crypto';
import { AndanteError } from '../../errors.js';
import type { Tx } from '../../store/store.js';

export interface IdempotencyClaim {
  scope: string;
  key: string;
  fingerprint: string;
  resourceId: string;
}

/**
 * Gives the id of the resource that the key stands for: the claim's own if the key is new. A second
 * request with the same key waits here until the first has committed or failed.
 */
export async function claimIdempotencyKey(tx: Tx, claim: IdempotencyClaim): Promise<string> {
  // Callers put emails and public ids into their keys, and a key outlasts an erasure.
  const key = createHash('sha256').update(claim.key).digest('hex');
  const held = await tx.db
    .insertInto('idempotencyKeys')
    .values({ ...claim, key, createdAt: tx.now })
    .onConflict((conflict) => conflict.columns(['scope', 'key']).doUpdateSet({ key }))
    .returning(['fingerprint', 'resourceId'])
    .executeTakeFirstOrThrow();
  if (held.fingerprint !== claim.fingerprint) {
    throw new AndanteError(
      'idempotency_conflict',
      'This Idempotency-Key was used before with a different request.',
      'Repeat the first request unchanged, or use a new key.',
    );
  }
  return held.resourceId;
}
