import { signIn } from '../control.js';
import type { State } from '../state.js';
import type { Reply } from './route.js';

/** `/login?member=N` signs a real browser in, so that the extension can be tried. */
export function serveLogin(state: State, url: string): Reply {
  const member = Number(/member=(\d{1,9})/.exec(url)?.[1] ?? 1);
  const { cookies, publicId } = signIn(state, { member, salesNavigator: false });
  return {
    status: 200,
    headers: {
      'content-type': 'text/plain; charset=utf-8',
      'set-cookie': cookies.split('; ').map((cookie) => `${cookie}; Path=/; Max-Age=31536000; HttpOnly`),
    },
    body: `This browser is signed in to the sandbox as ${publicId}.`,
  };
}
