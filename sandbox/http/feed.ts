import type { IncomingMessage } from 'node:http';
import { browse } from '../pages.js';
import type { State } from '../state.js';
import { authenticate } from './authenticate.js';
import type { Reply } from './route.js';

/** `/feed` is a page that makes every read, so that a real browser can show its ids to the extension or save them as a HAR. */
export function serveFeed(state: State, request: IncomingMessage): Reply {
  const { viewer, cookies } = authenticate(state, request);
  if (!viewer) return { status: 302, headers: { location: '/login' } };
  const headers = {
    'csrf-token': cookies.JSESSIONID?.replace(/[^\w:]/g, ''),
    'x-restli-protocol-version': '2.0.0',
  };
  const script = `
    for (const { path, ...request } of ${JSON.stringify(browse(state, viewer)).replaceAll('<', '\\u003c')})
      await fetch(path, { ...request, headers: ${JSON.stringify(headers)} });
    document.body.textContent = 'This page has made every read once.';`;
  return {
    status: 200,
    headers: { 'content-type': 'text/html; charset=utf-8' },
    body: `<!doctype html><title>Sandbox</title><body><script type="module">${script}</script>`,
  };
}
