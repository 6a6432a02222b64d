import type { Client } from '@temporalio/client';
import type { FastifyInstance } from 'fastify';
import { sql } from 'kysely';
import type { Backend } from '../core/temporal/backend.js';
import { assertTemporalAnswers, CHECK_TIMEOUT_MS, unavailable, within } from './http/availability.js';
import { envelope } from './http/route.js';

/** Those that have polled in the last few minutes. Null where Temporal does not tell. */
async function countWorkers(
  { connection, options: { namespace } }: Client,
  name: string,
): Promise<number | null> {
  const queue = await connection
    .withDeadline(Date.now() + CHECK_TIMEOUT_MS, () =>
      connection.workflowService.describeTaskQueue({ namespace, taskQueue: { name } }),
    )
    .catch(() => null);
  return queue ? queue.pollers.length : null;
}

export function registerHealthRoutes(
  app: FastifyInstance,
  { store, temporal }: Backend,
  taskQueue: string,
): void {
  const tags = ['Health'];
  app.get('/health', { schema: { tags, summary: 'Tell that the process is up' } }, async () =>
    envelope(200, { status: 'up' }),
  );

  app.get('/ready', { schema: { tags, summary: 'Tell that Postgres and Temporal answer' } }, async () => {
    const checks = await Promise.allSettled([
      within(CHECK_TIMEOUT_MS, 'Postgres', sql`select 1`.execute(store.db)),
      assertTemporalAnswers(temporal, CHECK_TIMEOUT_MS),
    ]);
    const down = ['Postgres', 'Temporal'].filter((_, index) => checks[index]?.status === 'rejected');
    if (down.length > 0) throw unavailable(down.join(' and '));
    return envelope(200, { status: 'ready', workers: await countWorkers(temporal, taskQueue) });
  });
}
