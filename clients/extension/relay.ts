import type { RelayedAnswer, ServerMessage } from '../../core/relay/protocol.js';
import { ask, memberOf, readJar } from './linkedin.js';
import { readState } from './state.js';

/** If a request was buffered while the machine slept, the server has given up on it and may have sent it another way. */
const GOES_STALE_MS = 45_000;

export async function relay({
  request,
  pingedAt,
}: Extract<ServerMessage, { type: 'request' }>): Promise<RelayedAnswer> {
  const jar = await readJar();
  const [memberId, { account }] = [await memberOf(jar), await readState()];
  if (memberId === null) return { outcome: 'answered', status: 401, retryAfter: null, body: '' };
  const isOwner =
    memberId !== undefined &&
    memberId === (account?.memberId ?? memberId) &&
    (await readJar()).signIn === jar.signIn;
  if (!isOwner || account?.transport === 'direct' || Date.now() - pingedAt > GOES_STALE_MS)
    return { outcome: 'declined' };
  return ask(request, jar);
}
