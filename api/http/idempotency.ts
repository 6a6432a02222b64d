import { randomUUID } from 'node:crypto';
import { NoResultError } from 'kysely';
import { AndanteError, forPrograms } from '../../core/errors.js';
import type { Tx } from '../../core/store/store.js';
import { claimIdempotencyKey, type IdempotencyClaim } from '../../core/tenants/store/idempotency.js';
import { fingerprintOf } from '../../core/version.js';
import type { AdminCall, Services } from './route.js';

export function createOnce(
  { store, assertTemporalIsUp }: Services,
  {
    key,
    request,
    ...caller
  }: Pick<IdempotencyClaim, 'scope' | 'accountIds'> & { key?: string; request: unknown },
  onRepeat: () => void,
): AdminCall['once'] {
  return (create, findSame) =>
    store.transact(async (tx) => {
      const newId = randomUUID();
      const resourceId = (await findSame?.(tx)) ?? newId;
      const id =
        key === undefined
          ? resourceId
          : await claimIdempotencyKey(tx, {
              ...caller,
              key,
              fingerprint: fingerprintOf(request),
              resourceId,
            });
      if (id !== newId) {
        onRepeat();
        return { id };
      }
      let startsWork = false;
      const afterCommit: Tx['afterCommit'] = (command) => {
        startsWork ||= command.type === 'start';
        tx.afterCommit(command);
      };
      const created = await create({ ...tx, afterCommit }, id);
      // The outbox could keep it for later, but a caller should not be left waiting on work that cannot begin.
      if (startsWork) await assertTemporalIsUp();
      return { id, created };
    });
}

/** The first request's result may have been erased or deleted. Its idempotency key still counts, so nothing is done again. */
export function explainRepeat(error: unknown): unknown {
  const isMissing =
    error instanceof NoResultError || (error instanceof AndanteError && error.code === 'not_found');
  return isMissing
    ? new AndanteError(
        'gone',
        'This request was made before, and its result has since been erased or deleted. It was not repeated.',
        forPrograms('To repeat it, use a new Idempotency-Key.', 'Submit it again to repeat it.'),
      )
    : error;
}
