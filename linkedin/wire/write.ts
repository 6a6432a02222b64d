import { LinkedInError } from '../errors.js';
import { accountFailure, isSelfRedirect, parseBody } from './classify.js';
import { Node } from './node.js';
import type { WireResponse } from './transport.js';

export function unclear(why: string): LinkedInError {
  return new LinkedInError('unclear', `It is not known whether LinkedIn took the request. ${why}`);
}

/** Some refusals come with 429 and yet are no rate limit. */
const CODES_THAT_ARE_NO_THROTTLE = [
  'CUSTOM_INVITE_LIMIT_REACHED',
  'FUSE_LIMIT_EXCEEDED',
  'MAX_INVITATION_SENT',
];

function refused(status: number, code: string | undefined): LinkedInError {
  const message = `LinkedIn refused it with ${code ?? `HTTP ${status}`}.`;
  const mayBeRetired = !code && [400, 404, 410].includes(status);
  return new LinkedInError(mayBeRetired ? 'unexpected' : 'refused', message, { code });
}

/** The answer to a write that LinkedIn took. Any error but `unclear` means that nothing was done. */
export function writeResult(response: WireResponse, path: string): Node {
  const { status } = response;
  const root = Node.of(parseBody(response.body));
  const code = /^[A-Z_]{3,60}$/.exec(root.get('code').or(root.get('data', 'code')).text ?? '')?.[0];
  if (code && CODES_THAT_ARE_NO_THROTTLE.includes(code)) throw refused(status, code);
  if (status >= 200 && status < 300) return root;
  if (status === 408 || (status >= 500 && status !== 999)) throw unclear(`It answered with HTTP ${status}.`);
  const failure = accountFailure(response);
  if (failure) throw failure;
  if (isSelfRedirect(response, path))
    throw new LinkedInError('unavailable', 'LinkedIn asked for the request again.');
  throw status < 400 ? unclear(`It answered with HTTP ${status}.`) : refused(status, code);
}
