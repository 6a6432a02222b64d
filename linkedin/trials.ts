import { setTimeout as delay } from 'node:timers/promises';
import type { Trial } from '../core/accounts/diagnosis.js';
import { ABOUT_ONE_THING, LinkedInError } from './errors.js';
import type { Strategy, Wire } from './strategies.js';
import type { Http } from './wire/http.js';
import { Node } from './wire/node.js';

/** Stands in for the usual runner: it goes on past a strategy that works, and tries none twice. */
export function tryEveryStrategy(http: Http, gapMs: number, report: (trial: Trial) => void): Wire['firstOf'] {
  const answers = new Map<string, unknown>();
  return async <T>(operation: string, strategies: readonly Strategy<T>[]): Promise<T> => {
    const results: T[] = [];
    for (const { name, request, parse } of strategies) {
      const key = `${operation} ${name}`;
      if (!answers.has(key)) {
        await delay(gapMs);
        try {
          const body = await http.read(request);
          answers.set(key, parse(Node.of(body), body));
          report({ operation, strategy: name, error: null });
        } catch (error) {
          if (!(error instanceof LinkedInError) || !ABOUT_ONE_THING.includes(error.kind)) throw error;
          answers.set(key, undefined);
          report({ operation, strategy: name, error: error.message });
        }
      }
      if (answers.get(key) !== undefined) results.push(answers.get(key) as T);
    }
    if (results.length === 0) throw new LinkedInError('unexpected', `No way to read ${operation} worked.`);
    return results[0] as T;
  };
}
