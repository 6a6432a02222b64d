// A delivery that finds no free connection waits in Postgres, and is signalled when it has been given one. So an attempt costs
// at most two activities, however long the queue is.
import type { Store, Tx } from '../store/store.js';
import { MINUTE } from '../time.js';
import { chooseDeliveries } from './connections.js';
import {
  connect,
  disconnect,
  findTenantsWithQueuedDeliveries,
  lockConnections,
  queueOrRenew,
  readLoads,
} from './store/connections.js';
import { type Delivery, workflowIdOfDelivery } from './store/deliveries.js';

/** It outlasts the timeout of an attempt, so a delivery whose worker has crashed still has its connection when Temporal retries it. */
const LEASE_MS = MINUTE;

export type Admission = { kind: 'connected' } | { kind: 'queued'; since: Date } | { kind: 'ended' };

const endOfLease = ({ now }: Tx): Date => new Date(now.getTime() + LEASE_MS);

/** Gives the free connections to waiting deliveries, and returns their ids. The one that is asking needs no signal. */
async function shareOut(tx: Tx, tenantId: string, askingId?: string): Promise<string[]> {
  const ids = chooseDeliveries(await readLoads(tx, tenantId));
  if (ids.length > 0) await connect(tx, ids, endOfLease(tx));
  for (const id of ids.filter((one) => one !== askingId))
    tx.afterCommit({ type: 'signal', workflowId: workflowIdOfDelivery(id), signal: 'turn' });
  return ids;
}

/** A delivery that was given a connection may use it even if it comes late. Otherwise, overloaded workers would deliver nothing. */
export async function askForConnection(tx: Tx, { id, tenantId }: Delivery): Promise<Admission> {
  await lockConnections(tx, tenantId);
  const row = await queueOrRenew(tx, id, endOfLease(tx));
  if (!row) return { kind: 'ended' };
  if (!row.queuedAt || (await shareOut(tx, tenantId, id)).includes(id)) return { kind: 'connected' };
  return { kind: 'queued', since: row.queuedAt };
}

/** The caller must hold `lockConnections`. */
export async function passConnectionOn(tx: Tx, { id, tenantId }: Delivery): Promise<void> {
  await disconnect(tx, id);
  await shareOut(tx, tenantId);
}

/** Shares out the connections that no attempt passed on, because a workflow was terminated or an event was deleted. */
export async function sweepDeliveryQueues(store: Store): Promise<void> {
  for (const { tenantId } of await findTenantsWithQueuedDeliveries(store.db)) {
    await store.transact(async (tx) => {
      await lockConnections(tx, tenantId);
      await shareOut(tx, tenantId);
    });
  }
}
