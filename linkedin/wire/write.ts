import { LinkedInError } from '../errors.js';
import { accountFailure, isSelfRedirect, parseBody } from './classify.js';
import { Node } from './node.js';
import type { WireResponse } from './transport.js';

export function unclear(why: string): LinkedInError {
  return new LinkedInError('unclear', `It is not known whether LinkedIn accepted the request. ${why}`);
}

/** These rejections come with 429, but are not rate limits. */
const CODES_THAT_ARE_NO_THROTTLE = [
  'CUSTOM_INVITE_LIMIT_REACHED',
  'FUSE_LIMIT_EXCEEDED',
  'MAX_INVITATION_SENT',
];

/** A code that only repeats a server error's status does not say whether the write was done. */
const CODE_OF_AN_OUTAGE = /INTERNAL|SERVER_ERROR|UNAVAILABLE|TIME(D_)?OUT|GATEWAY/;

function errorCodeIn(root: Node): string | undefined {
  const code = root.get('code').or(root.get('data', 'code')).or(root.get('value', 'code')).text ?? '';
  return /^(?!(SUCCESS|CREATED)$)[A-Z_][A-Z\d_]{2,59}$/.exec(code)?.[0];
}

function refused(status: number, code: string | undefined): LinkedInError {
  const message = `LinkedIn rejected it with ${code ?? `HTTP ${status}`}.`;
  const mayBeRetired = !code && [400, 404, 410].includes(status);
  return new LinkedInError(mayBeRetired ? 'unexpected' : 'refused', message, { code });
}

/**
 * Returns the response to a write that LinkedIn accepted. Any error but `unclear` means that nothing was done. `isTaken` is for a
 * write whose response names what it created, so that an error code in its place is a rejection under any status.
 */
export function writeResult(response: WireResponse, path: string, isTaken?: (root: Node) => boolean): Node {
  const { status } = response;
  const root = Node.of(parseBody(response.body));
  if (isTaken?.(root)) return root;
  const code = errorCodeIn(root);
  if (code && CODES_THAT_ARE_NO_THROTTLE.includes(code)) throw refused(status, code);
  if (status >= 200 && status < 300) {
    if (!code) return root;
    throw isTaken ? refused(status, code) : unclear(`It responded with the code ${code}.`);
  }
  if (status === 408 || (status >= 500 && status !== 999)) {
    if (isTaken && code && !CODE_OF_AN_OUTAGE.test(code)) throw refused(status, code);
    throw unclear(`It responded with HTTP ${status}.`);
  }
  const failure = accountFailure(response);
  if (failure) throw failure;
  if (isSelfRedirect(response, path))
    throw new LinkedInError('unavailable', 'LinkedIn asked for the request again.');
  const isRefusal = status >= 400 || (isTaken && code);
  throw isRefusal ? refused(status, code) : unclear(`It responded with HTTP ${status}.`);
}
