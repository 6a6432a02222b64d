import { setTimeout as delay } from 'node:timers/promises';

/** The first truthy result. Its limit only ends a test that would hang; it measures nothing. */
export async function eventually(look, timeoutMs = 120_000) {
  for (const giveUpAt = Date.now() + timeoutMs; Date.now() < giveUpAt; await delay(40)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`This never came true: ${look}`);
}
