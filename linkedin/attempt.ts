import type { Miss } from '../core/operations/logbook.js';
import { OPERATIONS, type Operation } from '../core/operations/operations.js';
import { LinkedInError } from './errors.js';
import type { Strategy } from './strategies.js';
import { Node } from './wire/node.js';
import { shapeOf } from './wire/shape.js';

export interface Worked<T> {
  strategy: Strategy<T>;
  result: T;
}

export interface Missed<T> {
  strategy: Strategy<T>;
  error: LinkedInError;
  body: unknown;
}

/** Reads by one strategy. It throws whatever would meet the next strategy too. */
export async function attempt<T>(
  strategy: Strategy<T>,
  answer: Promise<unknown>,
): Promise<Worked<T> | Missed<T>> {
  let body: unknown;
  try {
    body = await answer;
    return { strategy, result: strategy.parse(Node.of(body), body) };
  } catch (error) {
    if (!(error instanceof LinkedInError) || (error.kind !== 'unexpected' && error.details.status !== 500))
      throw error;
    return { strategy, error, body };
  }
}

export const is500 = ({ error }: Missed<unknown>): boolean => error.details.status === 500;

export function missOf(operation: Operation, { strategy, error, body }: Missed<unknown>): Miss {
  return {
    operation,
    strategy: strategy.name,
    status: error.details.status ?? 200,
    error: error.message,
    shape: shapeOf(body),
  };
}

export function describeFailure(
  operation: Operation,
  misses: readonly Missed<unknown>[],
): { message: string; mayPass: boolean } {
  // A response that could not be read says more than the refusals of older ids.
  const telling = misses.find(is500) ?? misses.find(({ body }) => body !== undefined) ?? misses.at(-1);
  return {
    message: `Andante could not read ${OPERATIONS[operation].reads} by any route. ${telling?.error.message ?? 'No id is set for it.'}`,
    mayPass: misses.some(is500),
  };
}
