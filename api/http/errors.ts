import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { NoResultError } from 'kysely';
import { AndanteError, type FieldFaults, type Problem } from '../../core/errors.js';
import { redactReply } from '../../core/redact.js';
import { isDatabaseDown } from '../../core/store/connection-faults.js';
import { isLockTimeout, isRace } from '../../core/store/database.js';
import { unavailable } from './availability.js';
import { BODY_LIMIT_BYTES } from './input.js';
import { InvalidInput, SEE_DOCS } from './invalid-input.js';
import { RateLimited } from './rate-limit.js';
import { Refused } from './route.js';

function translate(error: FastifyError, request: FastifyRequest): AndanteError {
  if (error instanceof AndanteError) return error;
  if (error instanceof NoResultError)
    return new AndanteError(
      'gone',
      'The resource was erased or deleted while this request ran.',
      'No action is needed.',
    );
  // Retrying the transaction did not help, because what the request read beforehand has changed.
  if (isRace(error)) {
    request.log.warn({ err: error }, 'A request lost a race');
    return new AndanteError(
      'conflict',
      'Another request changed or deleted the same data at the same time.',
      'Read the current state, and retry if you still need to.',
    );
  }
  if (isLockTimeout(error)) {
    return new AndanteError(
      'unavailable',
      'The request waited ten minutes for an import or a deletion to end, and changed nothing.',
      'Retry when the import or deletion has finished.',
    );
  }
  if (error.statusCode === 413) {
    return new AndanteError(
      'too_large',
      `The body is larger than ${BODY_LIMIT_BYTES / 1024 / 1024} MB.`,
      'Send it in smaller parts.',
    );
  }
  if (error.statusCode !== undefined && error.statusCode < 500) {
    return new AndanteError(
      'invalid_request',
      `The request is malformed: ${error.message.slice(0, 200)}`,
      SEE_DOCS,
    );
  }
  request.log.error({ err: error }, 'A request failed');
  return isDatabaseDown(error)
    ? unavailable('Postgres')
    : new AndanteError(
        'internal',
        'Andante had an internal error.',
        `Look for the request ${request.id} in the API's log.`,
      );
}

function withFields(error: AndanteError): Problem & { fields?: FieldFaults } {
  const fields = Object.entries(error.fields ?? {}).map((fault) => fault.map(redactReply));
  return { ...error.toProblem(), ...(error.fields && { fields: Object.fromEntries(fields) }) };
}

/** The one place where an error becomes a response. */
export function sendError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const problems =
    error instanceof Refused
      ? [error.problem]
      : (error instanceof InvalidInput ? error.faults : [translate(error, request)]).map(withFields);
  const errors = problems.map((problem) => ({ ...problem, message: redactReply(problem.message) }));
  const { statusCode = 400, message } = errors[0] ?? {};
  if (error instanceof RateLimited) reply.header('retry-after', error.retryAfterSeconds);
  if (statusCode === 401) reply.header('www-authenticate', 'Bearer');
  return reply.code(statusCode).send({
    success: false,
    statusCode,
    message,
    data: error instanceof Refused ? error.data : null,
    errors,
  });
}
