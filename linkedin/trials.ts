import { setTimeout as delay } from 'node:timers/promises';
import type { Trial } from '../core/accounts/diagnosis.js';
import { FAILURES_TO_REST } from '../core/operations/health.js';
import type { Logbook } from '../core/operations/logbook.js';
import { OPERATIONS, type Operation } from '../core/operations/operations.js';
import { attempt, describeFailure, type Missed, missOf, type Worked } from './attempt.js';
import { ABOUT_ONE_THING, LinkedInError } from './errors.js';
import type { Strategy, Wire } from './strategies.js';
import type { Http } from './wire/http.js';

type Tried<T> = Worked<T> | Missed<T>;

/** Its subjects are sure to be there, so refusals all round are proof. A response with nothing in it may only be an empty section. */
function noteFailure(logbook: Logbook, operation: Operation, misses: Missed<unknown>[]): void {
  if (misses.some(({ error }) => error.kind === 'not_accessible')) return;
  const count = misses.every(({ body }) => body === undefined) ? FAILURES_TO_REST : 0;
  logbook.note(operation, { ...describeFailure(operation, misses), outcome: 'failed', count });
}

/** Stands in for the usual runner: it heeds no rest, goes on past a strategy that works, and tries none twice. */
export function tryEveryStrategy(
  { http, logbook }: { http: Http; logbook: Logbook },
  gapMs: number,
  report: (trial: Trial) => void,
): Wire['firstOf'] {
  const known = new Map<string, Tried<unknown>>();

  async function tryOnce<T>(operation: Operation, strategy: Strategy<T>): Promise<Tried<T>> {
    const key = `${operation} ${strategy.name}`;
    if (known.has(key)) return known.get(key) as Tried<T>;
    await delay(gapMs);
    const tried = await attempt(strategy, http.read(strategy.request)).catch((error: unknown): Missed<T> => {
      if (!(error instanceof LinkedInError) || !ABOUT_ONE_THING.includes(error.kind)) throw error;
      return { strategy, error, body: undefined };
    });
    known.set(key, tried);
    if ('error' in tried) logbook.misses.push(missOf(operation, tried));
    report({
      operation: OPERATIONS[operation].reads,
      strategy: strategy.name,
      error: 'error' in tried ? tried.error.message : null,
    });
    return tried;
  }

  return async <T>(operation: Operation, strategies: readonly Strategy<T>[]): Promise<T> => {
    const tried: Tried<T>[] = [];
    for (const strategy of strategies) tried.push(await tryOnce(operation, strategy));
    const worked = tried.filter((one) => 'result' in one);
    // The best comes last, so that the operation's health is its.
    for (const { strategy } of worked.toReversed())
      logbook.note(operation, {
        outcome: 'worked',
        strategy: strategy.name,
        isDegraded: strategy.isDegraded,
      });
    if (worked[0]) return worked[0].result;
    const misses = tried.filter((one) => 'error' in one);
    noteFailure(logbook, operation, misses);
    throw new LinkedInError('unexpected', describeFailure(operation, misses).message, { operation });
  };
}
