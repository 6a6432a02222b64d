import { setTimeout as delay } from 'node:timers/promises';
import type { AndanteError } from '../errors.js';
import { SECOND } from '../time.js';
import type { Db } from './database.js';
import { refusalIfNewer } from './migrate.js';

const LOOK_EVERY_MS = 3 * SECOND;

/** Resolves with the reason to stop once a newer release has migrated the database. After `stop` has fired, it never resolves. */
export function whenDatabaseIsNewer(db: Db, stop: AbortSignal): Promise<AndanteError> {
  return new Promise((resolve) => {
    async function look(): Promise<void> {
      await delay(LOOK_EVERY_MS, undefined, { signal: stop, ref: false }).catch(() => {});
      if (stop.aborted) return;
      // An outage is no reason to stop, and other parts report it.
      const refusal = await refusalIfNewer(db).catch(() => undefined);
      if (refusal) resolve(refusal);
      else void look();
    }
    void look();
  });
}
