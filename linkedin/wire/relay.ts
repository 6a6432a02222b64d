import { LinkedInError } from '../errors.js';
import type { Relay } from '../provider.js';
import type { WireRequest, WireResponse } from './transport.js';

/** The browser has its own. */
const OWN_HEADERS = ['cookie', 'csrf-token', 'user-agent'];

/** Sends one request once through the owner's browser, and gives what came of it as the direct transport would. */
export async function sendByRelay(
  relay: Relay,
  { method, path, headers, body }: WireRequest,
): Promise<WireResponse> {
  const passed = Object.entries(headers).filter(([name]) => !OWN_HEADERS.includes(name));
  const answer = await relay({ method, path, body, headers: Object.fromEntries(passed) });
  switch (answer.outcome) {
    case 'answered':
      return {
        status: answer.status,
        body: answer.body,
        headers: { 'retry-after': answer.retryAfter ?? undefined },
      };
    case 'redirected':
      return { status: 302, body: '', headers: {}, hidesTarget: true };
    case 'lost':
      throw new LinkedInError('unavailable', "The owner's browser gave no answer.");
  }
}
