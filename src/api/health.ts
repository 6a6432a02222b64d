import type { FastifyInstance } from 'fastify';
import { sql } from 'kysely';
import { AndanteError } from '../domain/errors.js';
import { SECOND } from '../domain/time.js';
import type { Backend } from '../temporal/backend.js';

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

function ok(data: object): object {
  return { success: true, statusCode: 200, message: 'OK', data, errors: [] };
}

export function registerHealthRoutes(app: FastifyInstance, { store, temporal }: Backend): void {
  const tags = ['Health'];
  app.get('/health', { schema: { tags, summary: 'Tell that the process is up' } }, async () =>
    ok({ status: 'up' }),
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
    if (postgres && server) return ok({ status: 'ready' });
    const down = [postgres ? [] : 'Postgres', server ? [] : 'Temporal'].flat().join(' and ');
    throw new AndanteError(
      'unavailable',
      `${down} cannot be reached.`,
      'Bring it back; Andante then recovers by itself.',
    );
  });
}
