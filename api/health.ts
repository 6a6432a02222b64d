import type { Client } from '@temporalio/client';
import type { FastifyInstance } from 'fastify';
import { sql } from 'kysely';
import { z } from 'zod';
import type { Backend } from '../core/process/backend.js';
import { assertTemporalAnswers, CHECK_TIMEOUT_MS, unavailable, within } from './http/availability.js';
import { envelope } from './http/route.js';
import { envelopeOf } from './http/schemas.js';
import { errorReply } from './openapi/operation.js';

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
  app.get(
    '/health',
    {
      schema: {
        tags,
        operationId: 'getHealth',
        summary: 'Tell that the process is up',
        response: { 200: envelopeOf(z.object({ status: z.literal('up') })) },
      },
    },
    async () => envelope(200, { status: 'up' }),
  );

  const response = {
    200: envelopeOf(z.object({ status: z.literal('ready'), workers: z.number().nullable() })),
    default: errorReply,
  };
  const schema = {
    tags,
    operationId: 'getReadiness',
    summary: 'Tell that Postgres and Temporal answer',
    response,
  };
  app.get('/ready', { schema }, async () => {
    const checks = await Promise.allSettled([
      within(CHECK_TIMEOUT_MS, 'Postgres', sql`select 1`.execute(store.db)),
      assertTemporalAnswers(temporal, CHECK_TIMEOUT_MS),
    ]);
    const down = ['Postgres', 'Temporal'].filter((_, index) => checks[index]?.status === 'rejected');
    if (down.length > 0) throw unavailable(down.join(' and '));
    return envelope(200, { status: 'ready', workers: await countWorkers(temporal, taskQueue) });
  });
}
