import type { Client } from '@temporalio/client';
import { AndanteError } from '../../core/errors.js';
import { SECOND } from '../../core/time.js';

export const CHECK_TIMEOUT_MS = 2 * SECOND;

export function unavailable(what: string): AndanteError {
  return new AndanteError(
    'unavailable',
    `${what} cannot be reached.`,
    'Retry shortly. GET /ready returns 200 once it is back.',
  );
}

/** Sets a deadline, for a server that hangs instead of refusing the connection. */
export function within<T>(ms: number, what: string, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(unavailable(what)), ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export async function assertTemporalAnswers(
  { connection, options: { namespace } }: Client,
  withinMs: number,
): Promise<void> {
  await connection
    .withDeadline(Date.now() + withinMs, () => connection.workflowService.describeNamespace({ namespace }))
    .catch(() => Promise.reject(unavailable('Temporal')));
}
