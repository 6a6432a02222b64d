import { SECOND } from '../time.js';

/** Only a sandbox account can be set to poll more often than this. */
export const IDLE_POLL_SECONDS = 60;
export const IDLE_AFTER_MS = 90 * SECOND;

/** The time to the next poll. `stirredAt` is when the account last had work, or the sandbox changed. */
export function pollSecondsOf(ownSeconds: number, polledAt: Date | null, stirredAt: Date | null): number {
  const isIdle = stirredAt !== null && Number(polledAt) - stirredAt.getTime() > IDLE_AFTER_MS;
  return isIdle ? Math.max(ownSeconds, IDLE_POLL_SECONDS) : ownSeconds;
}
