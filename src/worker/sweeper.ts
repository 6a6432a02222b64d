import { setTimeout as delay } from 'node:timers/promises';
import { HOUR, SECOND } from '../domain/time.js';
import type { Logger } from '../platform/logger.js';
import { purgeExpired } from '../store/purge.js';
import type { Backend } from '../temporal/backend.js';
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
