import { createHash, randomUUID } from 'node:crypto';
import type { Tx } from '../../core/store/store.js';
import { claimIdempotencyKey } from '../../core/tenants/store/idempotency.js';
import type { AdminCall, Services } from './route.js';

/** The same for two bodies that differ only in the order of their keys. */
function fingerprintOf(request: unknown): string {
  const sorted = (_key: string, value: unknown): unknown =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([first], [second]) => (first < second ? -1 : 1)))
      : value;
  return createHash('sha256').update(JSON.stringify(request, sorted)).digest('hex');
}

export function createOnce(
  { store, assertTemporalIsUp }: Services,
  { scope, key, request }: { scope: string; key: string | undefined; request: unknown },
): AdminCall['once'] {
  return <T>(create: (tx: Tx, id: string) => Promise<T>): Promise<{ id: string; created?: T }> =>
    store.transact(async (tx) => {
      const resourceId = randomUUID();
      const id =
        key === undefined
          ? resourceId
          : await claimIdempotencyKey(tx, { scope, key, fingerprint: fingerprintOf(request), resourceId });
      if (id !== resourceId) return { id };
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
