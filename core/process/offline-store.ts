import type { Secret } from '../secret.js';
import { createCipher } from '../store/cipher.js';
import { databaseOn, openPool } from '../store/database.js';
import { assertMigrated } from '../store/migrate.js';
import { createStore, type Store } from '../store/store.js';
import { systemClock } from '../time.js';
import { HOOKS } from './hooks.js';

/** A store for a command that has no Temporal. The calls that it owes stay in the outbox until a worker runs. */
export async function withOfflineStore<T>(
  config: { DATABASE_URL: Secret; ANDANTE_ENCRYPTION_KEY: Secret<string[]> },
  work: (store: Store) => Promise<T>,
): Promise<T> {
  const pool = openPool(config.DATABASE_URL);
  const db = databaseOn(pool);
  const cipher = createCipher(config.ANDANTE_ENCRYPTION_KEY);
  try {
    await assertMigrated(db);
    return await work(
      createStore({ db, pool, cipher, clock: systemClock, hooks: HOOKS, dispatch: async () => {} }),
    );
  } finally {
    await db.destroy();
  }
}
