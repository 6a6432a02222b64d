import { setTimeout as delay } from 'node:timers/promises';
import type { Logger } from '../core/logger.js';
import type { Backend } from '../core/temporal/backend.js';
import { purgeExpired } from '../core/tenants/retention.js';
import { HOUR, SECOND } from '../core/time.js';
import { createTerminationSweep } from './terminations.js';

/** Runs housekeeping until `stop` fires. It cannot be a workflow: it must outlive Temporal's outages. */
export async function keepSweeping(
  backend: Backend,
  taskQueue: string,
  logger: Logger,
  stop: AbortSignal,
): Promise<void> {
  async function repeat(everyMs: number, what: string, sweep: () => Promise<void>): Promise<void> {
    while (!stop.aborted) {
      await sweep().catch((error: unknown) =>
        logger.warn({ err: error }, `${what} failed and will be repeated`),
      );
      await delay(everyMs, undefined, { signal: stop }).catch(() => {});
    }
  }
  await Promise.all([
    repeat(3 * SECOND, 'The sweep of the outbox', backend.dispatcher.sweep),
    repeat(5 * SECOND, 'The search for terminated workflows', createTerminationSweep(backend, taskQueue)),
    repeat(HOUR, 'The purge of old data', () => purgeExpired(backend.store)),
  ]);
}
