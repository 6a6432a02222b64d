import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { NoResultError } from 'kysely';
import type { z } from 'zod';
import { AndanteError, type Problem } from '../../core/errors.js';
import { redactReply } from '../../core/redact.js';
import { isDatabaseDown } from '../../core/store/connection-faults.js';
import { unavailable } from './availability.js';
import { BODY_LIMIT_BYTES } from './input.js';
import { RateLimited } from './rate-limit.js';
import { Refused } from './route.js';

const MOST_ISSUES = 20;
const SEE_DOCS = 'Correct the request; /docs describes every route.';

/** Input that a schema refused, as one problem for each fault. */
export class InvalidInput extends Error {
  override readonly name = 'InvalidInput';
  readonly problems: Problem[];

  constructor(part: string, error: z.ZodError) {
    super(`Invalid ${part}`);
    this.problems = faultsOf(error.issues, [part])
      .slice(0, MOST_ISSUES)
      .map((fault) => new AndanteError('invalid_request', fault.slice(0, 500), SEE_DOCS).toProblem());
  }
}

function faultsOf(issues: readonly z.core.$ZodIssue[], within: PropertyKey[]): string[] {
  return issues.slice(0, MOST_ISSUES).flatMap((issue) => {
    const path = [...within, ...issue.path];
    // Of a union's options, the one that the value got furthest into is the one that was meant.
    const meant =
      issue.code === 'invalid_union' &&
      issue.errors.find((faults) =>
        faults.some((fault) => fault.path.length > 0 || fault.code === 'unrecognized_keys'),
      );
    return meant ? faultsOf(meant, path) : [`${path.join('.')}: ${issue.message}`];
  });
}

function translate(error: FastifyError, request: FastifyRequest): AndanteError {
  if (error instanceof AndanteError) return error;
  if (error instanceof NoResultError)
    return new AndanteError(
      'gone',
      'What the request was about has just been erased or deleted.',
      'Nothing needs doing.',
    );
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
        'Andante met a fault of its own.',
        `Look for the request ${request.id} in the API's log.`,
      );
}

/** The one place where an error becomes a reply. */
export function sendError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const problems =
    error instanceof InvalidInput
      ? error.problems
      : [error instanceof Refused ? error.problem : translate(error, request).toProblem()];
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
