import { ApiError } from '../../clients/typed/index.js';
import { until } from '../support/async.js';

/** As a careful program does: the same request with the same key, until it has an answer. A failed action is one. */
export function persist<Reply extends object>(call: () => Promise<Reply>): Promise<Reply> {
  function answerIn(error: unknown): Reply | undefined {
    if (!(error instanceof ApiError)) throw error;
    const data = error.data as Reply | null;
    if (data && 'action' in data) return data;
    if (error.retryable) return undefined;
    throw error;
  }
  return until<Reply>(() => call().catch(answerIn), { everyMs: 500 });
}
