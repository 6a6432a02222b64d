import { createHmac } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import type { Secret } from '../../core/secret.js';

const STANDARD_PREFIX = 'whsec_';

/** Standard Webhooks libraries decode a `whsec_` secret, and take any other as it is in their raw mode. */
function standardKey(secret: string): Buffer {
  return secret.startsWith(STANDARD_PREFIX)
    ? Buffer.from(secret.slice(STANDARD_PREFIX.length), 'base64')
    : Buffer.from(secret);
}

export function signatureHeaders(
  secrets: readonly Secret[],
  eventId: string,
  body: string,
  now: number,
): Record<string, string> {
  const [current, previous] = secrets.map((secret) =>
    createHmac('sha256', secret.reveal()).update(body).digest('hex'),
  );
  if (!current) return {};
  const timestamp = String(Math.floor(now / 1000));
  const standard = secrets.map((secret) =>
    new Webhook(standardKey(secret.reveal()), { format: 'raw' }).sign(eventId, new Date(now), body),
  );
  return {
    'x-webhook-signature': current,
    ...(previous && { 'x-webhook-signature-previous': previous }),
    'webhook-id': eventId,
    'webhook-timestamp': timestamp,
    'webhook-signature': standard.join(' '),
  };
}
