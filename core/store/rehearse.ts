import type { Store, Tx } from './store.js';

class RolledBack<Result> extends Error {
  constructor(readonly result: Result) {
    super('The transaction was only a rehearsal.');
  }
}

/**
 * Runs a transaction that must end by calling `rollBackWith`, and gives the result that it passed. So a dry run cannot disagree
 * with the real one.
 */
export async function rehearse<Result>(
  transact: (rollBackWith: (result: Result) => never) => Promise<unknown>,
): Promise<Result> {
  try {
    await transact((result) => {
      throw new RolledBack(result);
    });
  } catch (error) {
    if (error instanceof RolledBack) return error.result;
    throw error;
  }
  throw new Error('A rehearsal was committed.');
}

/** Gives the result of `work`, and rolls it back. */
export function dryRunOf<Result>(store: Store, work: (tx: Tx) => Promise<Result>): Promise<Result> {
  return rehearse((rollBackWith) => store.transact(async (tx) => rollBackWith(await work(tx))));
}
