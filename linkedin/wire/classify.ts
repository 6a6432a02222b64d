import { storableText } from '../../core/text.js';
import { parseRetryAfter } from '../../core/time.js';
import { LinkedInError } from '../errors.js';
import { cookieChangesOf } from './cookies.js';
import { Node } from './node.js';
import type { WireResponse } from './transport.js';

/** Undefined if the body is not JSON. */
export function parseBody(body: string): unknown {
  try {
    const mayBeUnstorable = /\\u(0000|d[89a-f])/i.test(body);
    return JSON.parse(
      body,
      mayBeUnstorable
        ? (_key, value) => (typeof value === 'string' ? storableText(value) : value)
        : undefined,
    );
  } catch {
    return undefined;
  }
}

function redirectPath({ status, headers }: WireResponse): string | undefined {
  const location = String(headers.location ?? '');
  if (status < 300 || status >= 400 || !URL.canParse(location, 'https://host')) return undefined;
  return new URL(location, 'https://host').pathname;
}

/** Once, this only means "take this cookie and ask again". */
export function isSelfRedirect(response: WireResponse, requestPath: string): boolean {
  return redirectPath(response) === requestPath.split('?')[0];
}

/** A failure that is about the session or the account, whatever was asked. */
export function accountFailure(response: WireResponse): LinkedInError | undefined {
  const { status, body } = response;
  const target = redirectPath(response);
  if (target?.startsWith('/checkpoint'))
    return new LinkedInError('checkpoint', 'LinkedIn has put a challenge or a restriction on the account.');
  if (cookieChangesOf(response).some((change) => change.name === 'li_at' && 'deleted' in change)) {
    return new LinkedInError(
      'signed_out',
      'LinkedIn has revoked the session or does not know its li_at cookie.',
    );
  }
  if (status === 401 || /^\/(uas\/login|login|authwall)/.test(target ?? '')) {
    return new LinkedInError('signed_out', 'LinkedIn does not accept the cookies: the member is signed out.');
  }
  if (status === 403 && body.includes('CSRF check failed')) {
    return new LinkedInError(
      'signed_out',
      "LinkedIn's CSRF check failed: the JSESSIONID cookie does not match the session.",
    );
  }
  if (status === 429 || status === 999)
    return new LinkedInError('throttled', `LinkedIn rejected the request with HTTP ${status}.`, {
      status,
      retryAfterMs: parseRetryAfter(response.headers['retry-after'], Date.now()),
    });
  return undefined;
}

export function needsInlineForm({ status, body }: WireResponse): boolean {
  return status === 500 && /included/i.test(body) && /type/i.test(body);
}

/** Throws the reason why a read got no response. */
export function assertAnswered({ status }: WireResponse): void {
  if (status >= 500)
    throw new LinkedInError('unavailable', `LinkedIn responded with HTTP ${status}.`, { status });
  if (status === 403)
    throw new LinkedInError('not_accessible', 'LinkedIn does not show this to the account.', { status });
  if (status === 410)
    throw new LinkedInError('unexpected', 'LinkedIn has retired this route (HTTP 410).', { status });
  if (status < 200 || status >= 300)
    throw new LinkedInError('unexpected', `LinkedIn rejected the request with HTTP ${status}.`, { status });
}

export function parseAnswer(body: string): unknown {
  const parsed = parseBody(body);
  if (parsed === undefined) throw new LinkedInError('unexpected', "LinkedIn's response is not JSON.");
  const root = Node.of(parsed);
  // GraphQL also reports a field that it could not fill, beside the rest of a good response.
  if (root.get('errors').list.length > 0 && root.get('data').keys.length === 0) {
    throw new LinkedInError('unexpected', 'LinkedIn rejected the GraphQL query.');
  }
  return parsed;
}
