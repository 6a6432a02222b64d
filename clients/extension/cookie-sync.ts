import type { BrowserMessage } from '../../core/relay/protocol.js';
import { memberOf, readJar } from './linkedin.js';
import { readState, saveState } from './state.js';

/** LinkedIn changes its minor cookies constantly, and each sync costs one request to LinkedIn. */
const LESSER_CHANGES_EVERY_MS = 30 * 60_000;
/** A stopped account syncs sooner, because clearing a challenge may change only the minor cookies. */
const WHILE_STOPPED_EVERY_MS = 60_000;

/** The cookies, if they are the account's own and the server is due to get them. */
export async function cookiesToSend(): Promise<BrowserMessage | undefined> {
  const jar = await readJar();
  const { account, sent, error } = await readState();
  const sinceMs = Date.now() - (sent?.at ?? 0);
  const isWell = account?.sessionValid && !error;
  const isDue =
    sent?.signIn !== jar.signIn ||
    (sent.all !== jar.all && sinceMs > (isWell ? LESSER_CHANGES_EVERY_MS : WHILE_STOPPED_EVERY_MS)) ||
    (error && sinceMs > LESSER_CHANGES_EVERY_MS);
  if (!isDue || account === undefined) return undefined;
  const memberId = await memberOf(jar, sent?.signIn === jar.signIn && !isWell);
  await saveState({
    sent: { signIn: jar.signIn, all: jar.all, at: Date.now() },
    error:
      memberId === undefined
        ? 'Andante could not tell who is signed in to LinkedIn. It will try again later.'
        : '',
  });
  // The response is about whoever is signed in now, who may not own the cookies that were read earlier.
  if (!memberId || memberId !== (account?.memberId ?? memberId) || (await readJar()).signIn !== jar.signIn)
    return undefined;
  return {
    type: 'cookies',
    cookies: jar.cookies,
    userAgent: navigator.userAgent,
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
  };
}
