import { setTimeout as delay } from 'node:timers/promises';
import { SECOND } from '../domain/time.js';
import type { Logger } from '../platform/logger.js';
import type { Backend } from '../temporal/backend.js';

const SWEEP_EVERY_MS = 3 * SECOND;

/** Heals the gap between Postgres and Temporal until `stop` fires. It cannot be a workflow: it must outlive Temporal's outages. */
export async function keepSweeping(
  { dispatcher }: Backend,
  logger: Logger,
  stop: AbortSignal,
): Promise<void> {
  while (!stop.aborted) {
    await dispatcher
      .sweep()
      .catch((error: unknown) => logger.warn({ err: error }, 'A sweep failed and will be repeated'));
    await delay(SWEEP_EVERY_MS, undefined, { signal: stop }).catch(() => {});
  }
}
