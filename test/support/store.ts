import { onTestFinished } from 'vitest';
import { HOOKS } from '../../core/process/hooks.js';
import { Secret } from '../../core/secret.js';
import { databaseOn, openPool } from '../../core/store/database.js';
import { createStore } from '../../core/store/store.js';
import { systemClock } from '../../core/time.js';

/** A store on the given database, with no Temporal behind it. */
export function storeOn(url, options) {
  const pool = openPool(new Secret(url));
  onTestFinished(() => pool.end());
  return createStore({
    db: databaseOn(pool),
    pool,
    clock: systemClock,
    hooks: HOOKS,
    dispatch: async () => {},
    ...options,
  });
}
