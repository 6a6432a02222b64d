import { setTimeout as delay } from 'node:timers/promises';
import type { Logger } from '../core/logger.js';
import { wakeMissedWork } from '../core/recovery/missed-wakes.js';
import type { Store } from '../core/store/store.js';
import { DAY, MINUTE } from '../core/time.js';

/** A worker that has just started is busy with the signals that came while it was down. It also waits this long after a failure. */
const SETTLING_MS = 10 * MINUTE;
/** A job that was signalled has looked again by then. */
const GRACE_MS = MINUTE;

/** Once a day, wakes the waiting work that could go on, until `stop` fires. */
export async function keepWakingMissedWork(store: Store, logger: Logger, stop: AbortSignal): Promise<void> {
  let waitMs = SETTLING_MS;
  while (!stop.aborted) {
    try {
      await delay(waitMs, undefined, { signal: stop });
      for (const missed of await wakeMissedWork(store, { graceMs: GRACE_MS, stop }))
        logger.warn(missed, 'The daily sweep woke a job that had missed a change');
      waitMs = DAY;
    } catch (error) {
      if (!stop.aborted) logger.warn({ err: error }, 'The daily sweep failed and will be retried');
      waitMs = SETTLING_MS;
    }
  }
}
