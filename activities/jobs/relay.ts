import { setTimeout as delay } from 'node:timers/promises';
import { findAnswer, offerRequest, removeRequest } from '../../core/accounts/store/relayed-requests.js';
import type { RelayedAnswer, RelayedRequest } from '../../core/relay/protocol.js';
import type { Store } from '../../core/store/store.js';
import { SECOND } from '../../core/time.js';

const TAKEN_WITHIN_MS = 3 * SECOND;
/** Longer than the browser's own timeout, and shorter than a turn's lease. */
const ANSWERED_WITHIN_MS = 19 * SECOND;

/** Has the browser on a socket make one request. Gives nothing if the socket is gone and the request never left. */
export async function askBrowser(
  store: Store,
  socketId: string,
  request: RelayedRequest,
): Promise<Exclude<RelayedAnswer, { outcome: 'declined' }> | undefined> {
  const id = await offerRequest(store, socketId, request);
  const startedAt = performance.now();
  let answer: RelayedAnswer | undefined;
  while (!answer) {
    await delay(50);
    const waitedMs = performance.now() - startedAt;
    if (waitedMs > TAKEN_WITHIN_MS && (await removeRequest(store, { id, taken: false }))) return undefined;
    answer =
      (await findAnswer(store, id)) ?? (waitedMs > ANSWERED_WITHIN_MS ? { outcome: 'lost' } : undefined);
  }
  await removeRequest(store, { id });
  return answer.outcome === 'declined' ? undefined : answer;
}
