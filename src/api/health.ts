import type { Client } from '@temporalio/client';
import type { FastifyInstance } from 'fastify';
import { sql } from 'kysely';
import { AndanteError } from '../domain/errors.js';
import { SECOND } from '../domain/time.js';
import type { Backend } from '../temporal/backend.js';
import { envelope } from './http/route.js';

const CHECK_TIMEOUT_MS = 2 * SECOND;

function answers(check: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    AbortSignal.timeout(CHECK_TIMEOUT_MS).addEventListener('abort', () => resolve(false));
    check.then(
      () => resolve(true),
      () => resolve(false),
    );
  });
}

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
    const { connection, options } = temporal;
    const [postgres, server] = await Promise.all([
      answers(sql`select 1`.execute(store.db)),
      answers(
        connection.withDeadline(Date.now() + CHECK_TIMEOUT_MS, () =>
          connection.workflowService.describeNamespace({ namespace: options.namespace }),
        ),
      ),
    ]);
    if (postgres && server)
      return envelope(200, { status: 'ready', workers: await countWorkers(temporal, taskQueue) });
    const down = [postgres ? [] : 'Postgres', server ? [] : 'Temporal'].flat().join(' and ');
    throw new AndanteError(
      'unavailable',
      `${down} cannot be reached.`,
      'Bring it back; Andante then recovers by itself.',
    );
  });
}
