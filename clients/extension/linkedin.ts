import type { RelayedAnswer, RelayedRequest } from '../../core/relay/protocol.js';
import { allowedRequest } from './allowed.js';
import { ORIGIN, readState, saveState } from './state.js';

const TIMEOUT_MS = 15_000;
const SIGN_IN_COOKIES = ['li_at', 'JSESSIONID', 'li_a'];

export interface Jar {
  cookies: { name: string; value: string }[];
  /** Hashes: of the cookies that a sign-in changes, and of all. */
  signIn: string;
  all: string;
}

async function hashOf(value: unknown): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(JSON.stringify(value)));
  return btoa(String.fromCharCode(...new Uint8Array(digest)));
}

export async function readJar(): Promise<Jar> {
  const cookies = (await chrome.cookies.getAll({ url: `${ORIGIN}/voyager/api/` }))
    .map(({ name, value }) => ({ name, value }))
    .sort((first, second) => first.name.localeCompare(second.name));
  return {
    cookies,
    signIn: await hashOf(cookies.filter(({ name }) => SIGN_IN_COOKIES.includes(name))),
    all: await hashOf(cookies),
  };
}

export async function ask(relayed: RelayedRequest, { cookies }: Jar): Promise<RelayedAnswer> {
  const request = allowedRequest(ORIGIN, relayed);
  if (!request) return { outcome: 'answered', status: 400, retryAfter: null, body: '{"code":"NOT_RELAYED"}' };
  // Without this cookie LinkedIn would respond with a redirect, whose target the browser hides.
  if (!cookies.some(({ name }) => name === 'li_at'))
    return { outcome: 'answered', status: 401, retryAfter: null, body: '' };
  request.headers.set(
    'csrf-token',
    cookies.find(({ name }) => name === 'JSESSIONID')?.value.replaceAll('"', '') ?? '',
  );
  try {
    const response = await fetch(request, { cache: 'no-store', signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (response.type === 'opaqueredirect') return { outcome: 'redirected' };
    return {
      outcome: 'answered',
      status: response.status,
      retryAfter: response.headers.get('retry-after'),
      body: await response.text(),
    };
  } catch {
    return { outcome: 'lost' };
  }
}

/** Null if nobody is signed in, and undefined if LinkedIn does not say. */
async function askWhoIsSignedIn(jar: Jar): Promise<string | null | undefined> {
  const answer = await ask(
    {
      method: 'GET',
      path: '/voyager/api/me',
      headers: { accept: 'application/json', 'x-restli-protocol-version': '2.0.0' },
    },
    jar,
  );
  if (answer.outcome !== 'answered') return answer.outcome === 'redirected' ? null : undefined;
  return [401, 403].includes(answer.status)
    ? null
    : /urn:li:(?:fs_miniProfile|fsd_profile):([\w-]+)/.exec(answer.body)?.[1];
}

/** Whose cookies these are. LinkedIn is asked once for each sign-in, unless `again`. */
export async function memberOf(jar: Jar, again = false): Promise<string | null | undefined> {
  const { visitor } = await readState();
  if (visitor?.signIn === jar.signIn && !again) return visitor.memberId;
  const memberId = await askWhoIsSignedIn(jar);
  if (memberId !== undefined) await saveState({ visitor: { signIn: jar.signIn, memberId } });
  return memberId;
}
