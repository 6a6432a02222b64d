import type { Client } from '@temporalio/client';
import type { FastifyInstance } from 'fastify';
import { sql } from 'kysely';
import { z } from 'zod';
import { isDiskFull, isFullDiskError } from '../core/disk.js';
import type { Backend } from '../core/process/backend.js';
import { writeTemporaryFile } from '../core/store/disk-check.js';
import { SECOND } from '../core/time.js';
import { diskIsFull } from './full-disk.js';
import { assertTemporalAnswers, CHECK_TIMEOUT_MS, unavailable, within } from './http/availability.js';
import { remembered } from './http/remembered.js';
import { envelope } from './http/route.js';
import { envelopeOf } from './http/schemas.js';
import { errorReply } from './openapi/operation.js';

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
  dataDir: string | undefined,
): void {
  // The route takes no key, so it must not cost a write each time. Other failures say nothing about the disk.
  const isPostgresDiskFull = remembered(2 * SECOND, () =>
    within(CHECK_TIMEOUT_MS, 'Postgres', writeTemporaryFile(store.db)).then(() => false, isFullDiskError),
  );
  const tags = ['Health'];
  app.get(
    '/health',
    {
      schema: {
        tags,
        operationId: 'getHealth',
        summary: 'Check that the API process is running',
        response: { 200: envelopeOf(z.object({ status: z.literal('up') })) },
      },
    },
    async () => envelope(200, { status: 'up' }),
  );

  const response = {
    200: envelopeOf(
      z.object({
        status: z.literal('ready'),
        workers: z
          .number()
          .nullable()
          .describe('How many workers polled in the last few minutes. Null if Temporal does not tell.'),
      }),
    ),
    default: errorReply,
  };
  const schema = {
    tags,
    operationId: 'getReadiness',
    summary: 'Check that Postgres and Temporal respond, and that the disk has room',
    response,
  };
  app.get('/ready', { schema }, async () => {
    const checks = await Promise.allSettled([
      within(CHECK_TIMEOUT_MS, 'Postgres', sql`select 1`.execute(store.db)),
      assertTemporalAnswers(temporal, CHECK_TIMEOUT_MS),
    ]);
    const down = ['Postgres', 'Temporal'].filter((_, index) => checks[index]?.status === 'rejected');
    if (down.length > 0) throw unavailable(down.join(' and '));
    if ((dataDir && isDiskFull(dataDir)) || (await isPostgresDiskFull())) throw diskIsFull();
    return envelope(200, { status: 'ready', workers: await countWorkers(temporal, taskQueue) });
  });
}
