import { createHash } from 'node:crypto';
import { AndanteError } from '../../errors.js';
import { takeLock } from '../../store/locks.js';
import type { Tx } from '../../store/store.js';
import { isJobInReach, type Reach } from './reach.js';

export interface IdempotencyClaim extends Pick<Reach, 'accountIds'> {
  /** The tenant's id, or `admin`. */
  scope: string;
  key: string;
  fingerprint: string;
  resourceId: string;
}

const sha256 = (text: string): string => createHash('sha256').update(text).digest('hex');

/** It names the accounts and not the API key, so the key that replaces another goes on with its idempotency keys. */
function reachKeyOf(accountIds: Reach['accountIds']): string {
  return accountIds ? sha256([...new Set(accountIds)].sort().join(' ')) : '';
}

/** The job that the very same request began under an API key with other accounts, if the caller has that job too. */
async function findSameJob(
  tx: Tx,
  { scope, key, fingerprint, accountIds }: IdempotencyClaim,
): Promise<string | undefined> {
  const job = await tx.db
    .selectFrom('idempotencyKeys')
    .innerJoin('jobs', 'jobs.id', 'resourceId')
    .select('jobs.id')
    .where((where) => where.and({ scope, key, fingerprint }))
    .where(isJobInReach(accountIds))
    .executeTakeFirst();
  return job?.id;
}

/**
 * Gives the id of the resource that the key stands for: the claim's own if the key is new. A second
 * request with the same key waits here until the first has committed or failed.
 */
export async function claimIdempotencyKey(tx: Tx, given: IdempotencyClaim): Promise<string> {
  // Callers put emails and public ids into their keys, and a key outlasts an erasure.
  const claim = { ...given, key: sha256(given.key) };
  const { scope, key, fingerprint } = claim;
  await takeLock(tx, 'idempotency', scope, key);
  const resourceId = (await findSameJob(tx, claim)) ?? claim.resourceId;
  const held = await tx.db
    .insertInto('idempotencyKeys')
    .values({ scope, key, reach: reachKeyOf(claim.accountIds), fingerprint, resourceId, createdAt: tx.now })
    .onConflict((conflict) => conflict.columns(['scope', 'key', 'reach']).doUpdateSet({ key }))
    .returning(['fingerprint', 'resourceId'])
    .executeTakeFirstOrThrow();
  if (held.fingerprint !== fingerprint) {
    throw new AndanteError(
      'idempotency_conflict',
      'This Idempotency-Key was used before with a different request.',
      'Repeat the first request unchanged, or use a new key.',
    );
  }
  return held.resourceId;
}
