import type { Store, Tx } from './store.js';

class RolledBack<Result> extends Error {
  constructor(readonly result: Result) {
    super('The transaction was only a rehearsal.');
  }
}

/** Gives the result of a transaction, and rolls it back. So a dry run cannot disagree with the real one. */
export async function rehearse<Result>(store: Store, work: (tx: Tx) => Promise<Result>): Promise<Result> {
  try {
    return await store.transact(async (tx) => {
      throw new RolledBack(await work(tx));
    });
  } catch (error) {
    if (error instanceof RolledBack) return error.result;
    throw error;
  }
}
