import { createHash } from 'node:crypto';
import { AndanteError } from '../errors.js';
import { rehearse } from '../store/rehearse.js';
import type { Store, Tx } from '../store/store.js';
import type { Reach } from '../tenants/store/reach.js';
import { COUNTED_TABLES, type Deletion } from './deletion.js';
import { type Census, countEnded, takeCensus } from './store/census.js';

// A preview runs the deletion itself and rolls it back, so the two cannot disagree.

export type Deleting<Result = unknown> = (tx: Tx) => Promise<Result>;

async function describeSince(tx: Tx, reach: Reach, before: Census): Promise<Deletion> {
  const after = await takeCensus(tx.db, reach);
  const remaining = new Set(after.things.map(({ id }) => id));
  const removes = before.things.filter(({ id }) => !remaining.has(id));
  const changed = new Set(after.things.filter(({ isChanged }) => isChanged).map(({ id }) => id));
  const counts = Object.entries(COUNTED_TABLES).flatMap(([name, table]) => {
    const count = (after.deletedRows[table] ?? 0) - (before.deletedRows[table] ?? 0);
    return count > 0 ? [[name, count]] : [];
  });
  return {
    removes,
    keeps: before.things.filter(({ id }) => changed.has(id)),
    counts: Object.fromEntries(counts),
    ...(await countEnded(tx.db, before)),
    confirmation: createHash('sha256')
      .update(removes.map(({ id }) => id).join())
      .digest('hex')
      .slice(0, 16),
  };
}

function runDeletion<Result>(store: Store, { tenantId }: Reach, deleting: Deleting<Result>): Promise<Result> {
  return store.transact(async (tx) => {
    await tx.giveWayToPauses(tenantId);
    return deleting(tx);
  });
}

/** Runs a deletion, and shows what it did to `review`, which can undo it by throwing. */
function deleteUnderReview<Result>(
  store: Store,
  reach: Reach,
  deleting: Deleting<Result>,
  review: (deletion: Deletion) => void,
): Promise<Result> {
  return runDeletion(store, reach, async (tx) => {
    const before = await takeCensus(tx.db, reach);
    const result = await deleting(tx);
    // A deletion may leave its own last part until the end, and this comes after that.
    tx.beforeCommit(async () => review(await describeSince(tx, reach, before)));
    return result;
  });
}

/** Says what a deletion would do now, and changes nothing. It is refused just as the deletion would be. */
export function previewDeletion(store: Store, reach: Reach, deleting: Deleting): Promise<Deletion> {
  return rehearse((rollBackWith) => deleteUnderReview(store, reach, deleting, rollBackWith));
}

/** With the `confirmation` of a preview, it deletes only if that preview still names all that goes. */
export function deleteAsPreviewed<Result>(
  store: Store,
  reach: Reach,
  confirmation: string | undefined,
  deleting: Deleting<Result>,
): Promise<Result> {
  if (confirmation === undefined) return runDeletion(store, reach, deleting);
  return deleteUnderReview(store, reach, deleting, (deletion) => {
    if (deletion.confirmation === confirmation) return;
    throw new AndanteError(
      'conflict',
      'What this would remove has changed since it was shown, so nothing was deleted.',
      'Check what it removes now, and confirm again.',
    );
  });
}
