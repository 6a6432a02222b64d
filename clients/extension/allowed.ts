import { sidebarComponentIn } from '../../core/operations/sightings.js';
import type { RelayedRequest } from '../../core/relay/protocol.js';

const API_PATHS = /^\/(voyager\/api|sales-api)\//;
const HEADERS = ['accept', 'content-type', 'x-restli-protocol-version', 'x-li-lang', 'x-li-rsc-stream'];

/** Some servers decode a path before they resolve it, and take `..;` for `..`. */
const CLIMBS = /(^|\/|%2f|%5c)(\.|%2e|%252e){2}(\/|%2f|%5c|;|%3b|$)/i;

/** Returns the request if it is allowed. The server is not trusted with any other use of the browser. */
export function allowedRequest(
  origin: string,
  { method, path, headers, body }: RelayedRequest,
): Request | undefined {
  try {
    const url = new URL(origin + path);
    const isApi = API_PATHS.test(path) && API_PATHS.test(url.pathname) && !CLIMBS.test(url.pathname);
    // LinkedIn's server-driven pages can also perform actions, so only "people also viewed" is allowed.
    const isSidebar =
      url.origin === origin && sidebarComponentIn({ path: url.pathname, parameters: url.searchParams });
    if (!(isApi || isSidebar) || !['GET', 'POST'].includes(method)) return undefined;
    return new Request(url, {
      method,
      body,
      headers: Object.entries(headers).filter(([name]) => HEADERS.includes(name)),
      credentials: 'include',
      // A redirect could lead anywhere, or repeat a write.
      redirect: 'manual',
    });
  } catch {
    return undefined;
  }
}
