import type { Tx } from '../store/store.js';
import type { Change, ChangeOf, ChangeType } from './changes.js';
import type { Waiter } from './store/waiters.js';
import { endsWait } from './wait-reasons.js';

/** Returns the jobs that a transaction's changes of one type concern. It may announce further changes. */
export type Listener<Type extends ChangeType> = (
  tx: Tx,
  changes: readonly ChangeOf<Type>[],
) => Promise<Waiter[]>;

export type Listeners = { [Type in ChangeType]: readonly Listener<Type>[] };

/** Owes a `wake` to each job whose wait one of the changes ends. The outbox drops the duplicates. */
export async function wakeWaiters(tx: Tx, changes: readonly Change[], listeners: Listeners): Promise<void> {
  for (const type of new Set(changes.map((change) => change.type))) {
    const ofType = changes.filter((change) => change.type === type);
    for (const listener of listeners[type] as readonly Listener<ChangeType>[])
      for (const { workflowId, reason } of await listener(tx, ofType))
        if (endsWait(type, reason)) tx.afterCommit({ type: 'signal', workflowId, signal: 'wake' });
  }
}
