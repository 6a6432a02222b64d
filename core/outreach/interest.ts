import type { Remarks } from '../people/remarks.js';
import type { Tx } from '../store/store.js';
import { HOUR } from '../time.js';
import { markInterested, unmarkInterested } from './store/interest.js';

/** An outcome that is taken back this soon was a slip. After that it is a past result, and stays. */
const SLIP_MS = HOUR;

/** Counts a person's new outcome towards the results of outreach. */
export function countOutcome(tx: Tx, personId: string, outcome: Remarks['outcome']): Promise<void> {
  if (outcome === 'interested' || outcome === 'meeting') return markInterested(tx, personId);
  return unmarkInterested(tx, personId, new Date(tx.now.getTime() - SLIP_MS));
}
