import { createHash, randomUUID } from 'node:crypto';
import { claimIdempotencyKey } from '../../store/idempotency.js';
import type { Store, Tx } from '../../store/store.js';
import type { AdminCall } from './route.js';

/** The same for two bodies that differ only in the order of their keys. */
function fingerprintOf(request: unknown): string {
  const sorted = (_key: string, value: unknown): unknown =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([first], [second]) => (first < second ? -1 : 1)))
      : value;
  return createHash('sha256').update(JSON.stringify(request, sorted)).digest('hex');
}

export function createOnce(
  store: Store,
  { scope, key, request }: { scope: string; key: string | undefined; request: unknown },
): AdminCall['once'] {
  return <T>(create: (tx: Tx, id: string) => Promise<T>): Promise<{ id: string; created?: T }> =>
    store.transact(async (tx) => {
      const resourceId = randomUUID();
      const id =
        key === undefined
          ? resourceId
          : await claimIdempotencyKey(tx, { scope, key, fingerprint: fingerprintOf(request), resourceId });
      return id === resourceId ? { id, created: await create(tx, id) } : { id };
    });
}
