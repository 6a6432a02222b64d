import { createHash } from 'node:crypto';
import { FAILURES_TO_REST, type Failing } from '../core/operations/health.js';
import type { Logbook } from '../core/operations/logbook.js';
import type { Operation } from '../core/operations/operations.js';
import { DAY, HOUR } from '../core/time.js';
import { attempt, describeFailure, is500, type Missed, missOf, type Worked } from './attempt.js';
import { LinkedInError } from './errors.js';
import type { About, Strategy } from './strategies.js';
import type { Http } from './wire/http.js';

/** One odd response may be about one person, so a strategy is set back only when it fails again. */
const MISSES_TO_DEMOTE = 2;
const DEMOTED_FOR_MS = HOUR;

interface Reading {
  http: Http;
  logbook: Logbook;
  operation: Operation;
}

function failure(
  operation: Operation,
  { message, mayPass }: Pick<Failing, 'message' | 'mayPass'>,
  blame: LinkedInError['details']['blame'],
): LinkedInError {
  return new LinkedInError(mayPass ? 'unavailable' : 'unexpected', message, { operation, blame });
}

/** Tries a read's strategies in order, and keeps LinkedIn from being asked again and again for what it has retired. */
export class StrategyRunner {
  readonly #misses = new Map<string, { count: number; at: number }>();
  #componentsRestUntil = 0;

  constructor(private readonly onFallback: (operation: string, strategy: string) => void) {}

  async firstOf<T>(reading: Reading, strategies: readonly Strategy<T>[], about: About = {}): Promise<T> {
    const { logbook, operation } = reading;
    const failing = logbook.failing(operation);
    if (failing && logbook.isResting(operation)) throw failure(operation, failing, 'operation');

    const { worked, misses } = await this.#tryEach(reading, strategies);
    const isMissing =
      !worked &&
      about.mayBeMissing &&
      !misses.some(is500) &&
      misses.some(({ error }) => error.details.status === 404);
    if (isMissing) throw new LinkedInError('unexpected', 'LinkedIn has no such thing.', { isMissing });
    logbook.misses.push(...misses.map((missed) => missOf(operation, missed)));
    if (!worked) throw await this.#judge(reading, misses, about);
    const { name, isDegraded } = worked.strategy;
    logbook.note(operation, { outcome: 'worked', strategy: name, isDegraded });
    return worked.result;
  }

  async #tryEach<T>(
    { http, operation }: Reading,
    strategies: readonly Strategy<T>[],
  ): Promise<{ worked?: Worked<T>; misses: Missed<T>[] }> {
    const keyOf = ({ name }: Strategy<T>): string => `${operation} ${name}`;
    const ordered = strategies
      .filter(({ request }) => !request.component || Date.now() > this.#componentsRestUntil)
      .sort(
        (first, second) => Number(this.#isDemoted(keyOf(first))) - Number(this.#isDemoted(keyOf(second))),
      );
    const misses: Missed<T>[] = [];
    for (const strategy of ordered) {
      const tried = await attempt(strategy, this.#read(http, strategy));
      if ('error' in tried) {
        misses.push(tried);
        continue;
      }
      this.#misses.delete(keyOf(strategy));
      for (const key of misses.map((missed) => keyOf(missed.strategy)))
        this.#misses.set(key, { count: (this.#misses.get(key)?.count ?? 0) + 1, at: Date.now() });
      if (misses.length > 0) this.onFallback(operation, strategy.name);
      return { worked: tried, misses };
    }
    // With no other way left, a 500 may be a temporary error after all.
    const first = misses.find(is500);
    const again = first && (await attempt(first.strategy, http.repeat(first.strategy.request, first.error)));
    return again && 'result' in again
      ? { worked: again, misses: misses.filter((missed) => missed !== first) }
      : { misses };
  }

  /** LinkedIn's pages return 999 to a server. The account rests as always, and then does not draw the same refusal again. */
  async #read(http: Http, { request }: Strategy<unknown>): Promise<unknown> {
    try {
      return await http.read(request);
    } catch (error) {
      if (request.component && error instanceof LinkedInError && error.details.status === 999)
        this.#componentsRestUntil = Date.now() + 7 * DAY;
      throw error;
    }
  }

  /** Finds out whether the operation is to blame for a read that failed in every way, or only the thing that it asked for. */
  async #judge(reading: Reading, misses: Missed<unknown>[], about: About): Promise<LinkedInError> {
    const { logbook, operation } = reading;
    const cause = describeFailure(operation, misses);
    const subject =
      about.subject && createHash('sha256').update(about.subject).digest('base64url').slice(0, 8);
    const before = logbook.failing(operation);
    const isRepeat = subject !== undefined && before?.subjects.includes(subject);
    const control = isRepeat && about.control ? await this.#tryEach(reading, about.control()) : undefined;
    if (control?.worked) {
      const { name, isDegraded } = control.worked.strategy;
      logbook.note(operation, { outcome: 'worked', strategy: name, isDegraded });
      return failure(operation, cause, 'subject');
    }
    const isNoNews = isRepeat && (before?.count ?? 0) < FAILURES_TO_REST;
    logbook.note(operation, {
      ...cause,
      outcome: 'failed',
      subject,
      count: control ? FAILURES_TO_REST : isNoNews ? 0 : 1,
    });
    return failure(
      operation,
      cause,
      logbook.failing(operation)?.restsUntil ? 'operation' : before && 'unknown',
    );
  }

  #isDemoted(key: string): boolean {
    const misses = this.#misses.get(key);
    return (
      misses !== undefined && misses.count >= MISSES_TO_DEMOTE && Date.now() - misses.at < DEMOTED_FOR_MS
    );
  }
}
