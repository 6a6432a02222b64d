import type { IncomingMessage } from 'node:http';
import { memberForUnknownToken, type SignOut } from '../sessions.js';
import type { State } from '../state.js';
import type { Member } from '../world/people.js';
import type { Reply } from './route.js';

export interface Caller {
  cookies: Record<string, string>;
  viewer: Member | undefined;
  refusal?: Reply;
}

function signedOut(how: SignOut, url: string): Reply {
  const deletion = 'li_at=delete me; Path=/; Max-Age=0; Expires=Thu, 01 Jan 1970 00:00:00 GMT';
  const replies: Record<SignOut, Reply> = {
    revoked: { status: 302, headers: { location: url, 'set-cookie': deletion } },
    login_redirect: { status: 302, headers: { location: '/uas/login?session_redirect=%2Ffeed' } },
    checkpoint: { status: 302, headers: { location: '/checkpoint/lg/login-restricted' } },
    unauthorized: { status: 401, body: { status: 401 } },
  };
  return replies[how];
}

export function authenticate(state: State, { headers, url = '' }: IncomingMessage): Caller {
  const pairs = (headers.cookie ?? '')
    .split('; ')
    .map((pair) => [pair.split('=')[0], pair.slice(pair.indexOf('=') + 1)]);
  const cookies: Record<string, string> = Object.fromEntries(pairs);
  const { li_at: token = '', JSESSIONID: csrf = '' } = cookies;
  if (!state.sessions.find(token)) {
    const member = memberForUnknownToken(token, state.world.size);
    if (member !== undefined) state.commit({ type: 'sign_in', token, member });
  }
  const session = state.sessions.find(token);
  const viewer = session && state.world.at(session.member);
  const ended = session && !state.sessions.isRetired(token) ? session.ended : 'revoked';
  if (ended) return { cookies, viewer, refusal: signedOut(ended, url) };
  const passesCsrf =
    csrf !== '' && headers['csrf-token'] === csrf.replaceAll('"', '') && !state.sessions.isRetired(csrf);
  return { cookies, viewer, refusal: passesCsrf ? undefined : { status: 403, body: 'CSRF check failed.' } };
}
