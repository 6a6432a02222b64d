import { setTimeout as delay } from 'node:timers/promises';
import { inspect } from 'node:util';
import { withLastReading } from './last-reading.js';

const DEFAULT_TIMEOUT_MS = Number(process.env.EVENTUALLY_MS ?? 120_000);
const FIRST_PAUSE_MS = 40;
const LONGEST_PAUSE_MS = 250;

/**
 * Returns the first truthy result of `look`. The timeout only ends a test that would hang, and measures nothing.
 * The pauses grow, because on a small machine polling takes CPU time from the work that the test waits for.
 */
export async function eventually(look, timeoutMs = DEFAULT_TIMEOUT_MS) {
  const giveUpAt = Date.now() + timeoutMs;
  for (let pauseMs = FIRST_PAUSE_MS; ; pauseMs = Math.min(pauseMs * 1.4, LONGEST_PAUSE_MS)) {
    const { result, reading } = await withLastReading(look);
    if (result) return result;
    if (Date.now() >= giveUpAt) {
      const seen = inspect({ result, ...reading }, { depth: 6, maxArrayLength: 20 });
      throw new Error(`This never came true: ${look}\nThe last look saw: ${seen}`);
    }
    await delay(pauseMs);
  }
}

/**
 * Repeats an assertion until it passes. Unlike `expect.poll`, it works in concurrent tests, where Vitest
 * forgets the current test as soon as any of them ends.
 */
export async function passesSoon(assertion) {
  let failure: unknown;
  async function passes() {
    try {
      await assertion();
      return true;
    } catch (error) {
      failure = error;
      return false;
    }
  }
  await eventually(passes).catch(() => Promise.reject(failure));
}
