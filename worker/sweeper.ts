import { setMaxListeners } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import type { Config } from '../core/config.js';
import type { Logger } from '../core/logger.js';
import type { Backend } from '../core/process/backend.js';
import { sweepQueues } from '../core/queue/sweep.js';
import { holdRestoredTenants } from '../core/recovery/held-writes.js';
import { purgeExpired } from '../core/retention/retention.js';
import { endLongSqlTransactions } from '../core/store/sql-sessions.js';
import { HOUR, MINUTE, SECOND } from '../core/time.js';
import { catchUpWebhooks } from '../core/webhooks/availability.js';
import { sweepDeliveryQueues } from '../core/webhooks/delivery-queue.js';
import { keepWakingMissedWork } from './daily-sweep.js';
import type { Recovery } from './recovery.js';
import { stirSandboxInboxes } from './sandbox-watch.js';

/** Runs housekeeping until `stop` fires. It cannot be a workflow: it must outlive Temporal's outages. */
export async function keepSweeping(
  backend: Backend,
  recovery: Recovery,
  { ANDANTE_SANDBOX_URL: sandboxUrl }: Config,
  logger: Logger,
  stop: AbortSignal,
): Promise<void> {
  async function repeat(everyMs: number, what: string, sweep: () => Promise<void>): Promise<void> {
    while (!stop.aborted) {
      await sweep().catch((error: unknown) =>
        logger.warn({ err: error }, `${what} failed and will be retried`),
      );
      await delay(everyMs, undefined, { signal: stop }).catch(() => {});
    }
  }
  // Each sweep listens for the signal while it sleeps.
  setMaxListeners(0, stop);
  const startedAt = backend.store.clock.now();
  // While Temporal is down, a sweep of a full outbox would not end by itself.
  stop.addEventListener('abort', () => void backend.dispatcher.stop());
  await Promise.all([
    keepWakingMissedWork(backend.store, logger, stop),
    repeat(3 * SECOND, 'The sweep of the outbox', backend.dispatcher.sweep),
    repeat(5 * SECOND, 'The check of unfinished work', () => recovery.goRound(stop)),
    repeat(5 * SECOND, 'The check of the queues', () => sweepQueues(backend.store, startedAt)),
    repeat(15 * SECOND, 'The search for runs of older releases', () => recovery.emptyOlderQueues(stop)),
    repeat(5 * SECOND, 'The search for terminated workflows', () => recovery.checkLatelyStopped()),
    repeat(3 * SECOND, 'The check for a restore', () => holdRestoredTenants(backend.store, logger)),
    repeat(2 * SECOND, 'The release of held webhook events', () => catchUpWebhooks(backend.store)),
    repeat(5 * SECOND, 'The check of the webhook queues', () => sweepDeliveryQueues(backend.store)),
    repeat(15 * SECOND, 'The check of the search attributes', () => backend.searchAttributes.register()),
    sandboxUrl &&
      repeat(2 * SECOND, 'The watch on the sandbox', () => stirSandboxInboxes(backend.store, sandboxUrl)),
    repeat(MINUTE, "The check of SQL users' transactions", () => endLongSqlTransactions(backend.store.db)),
    repeat(HOUR, 'The purge of old data', () => purgeExpired(backend.store)),
  ]);
}
