import { createHmac } from 'node:crypto';
import type { Secret } from '../../domain/secret.js';

const STANDARD_PREFIX = 'whsec_';

/** Standard Webhooks libraries decode a `whsec_` secret, and take any other as it is in their raw mode. */
function standardKey(secret: string): Buffer {
  return secret.startsWith(STANDARD_PREFIX)
    ? Buffer.from(secret.slice(STANDARD_PREFIX.length), 'base64')
    : Buffer.from(secret);
}

export function signatureHeaders(
  secret: Secret,
  eventId: string,
  body: string,
  now: number,
): Record<string, string> {
  const timestamp = String(Math.floor(now / 1000));
  const standard = createHmac('sha256', standardKey(secret.reveal())).update(
    `${eventId}.${timestamp}.${body}`,
  );
  return {
    'x-webhook-signature': createHmac('sha256', secret.reveal()).update(body).digest('hex'),
    'webhook-id': eventId,
    'webhook-timestamp': timestamp,
    'webhook-signature': `v1,${standard.digest('base64')}`,
  };
}
