import { z } from 'zod';
import type { Random } from '../random.js';
import { DAY, HOUR, MINUTE, SECOND } from '../time.js';
import type { EventType } from './events.js';

export interface WebhookBody {
  /** The event's id: the same on every attempt. */
  id: string;
  event: EventType;
  tenantId: string;
  tenantName: string;
  timestamp: string;
  data: Record<string, unknown>;
}

export const DELIVERY_STATUSES = ['pending', 'held', 'delivered', 'failed'] as const;
export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

export const deliveryAttemptSchema = z.object({
  at: z.string(),
  durationMs: z.number(),
  statusCode: z.number().nullable(),
  response: z.string().nullable().describe('The first 500 bytes of the response.'),
  error: z.string().nullable(),
});
export type DeliveryAttempt = z.infer<typeof deliveryAttemptSchema>;

/** A Google Apps Script runs first and then responds with a redirect, so a retry would run it again. */
export function acceptsRedirectsByDefault({ hostname }: URL): boolean {
  return hostname === 'script.google.com';
}

/** A redirect is never followed, whether or not it counts. */
export function isDelivered(statusCode: number, { acceptRedirects }: { acceptRedirects: boolean }): boolean {
  return statusCode >= 200 && statusCode < (acceptRedirects ? 400 : 300);
}

/** The waits between attempts: about three days in all. */
const RETRY_WAITS_MS = [
  5 * SECOND,
  MINUTE,
  5 * MINUTE,
  30 * MINUTE,
  2 * HOUR,
  5 * HOUR,
  10 * HOUR,
  14 * HOUR,
  20 * HOUR,
  20 * HOUR,
];

/** How long to wait after the given number of failed attempts, or null if none is left. */
export function retryWaitMs(failedAttempts: number, random: Random, retryAfterMs = 0): number | null {
  const wait = RETRY_WAITS_MS[failedAttempts - 1];
  return wait === undefined
    ? null
    : Math.max(Math.round(wait * (0.8 + 0.4 * random())), Math.min(retryAfterMs, DAY));
}

/** Receivers decode what follows `whsec_`, and with anything but base64 each would get another key. */
export function isUsableSecret(secret: string): boolean {
  const base64 = /^whsec_(?=.)([A-Za-z\d+/]{4})*([A-Za-z\d+/]{2}(==)?|[A-Za-z\d+/]{3}=?)?$/;
  return !secret.startsWith('whsec_') || base64.test(secret);
}

/** Enough of a URL to tell endpoints apart. Whatever could be a credential is starred out. */
export function displayUrl(text: string): string {
  const url = new URL(text);
  const path = url.pathname.replace(/[^/]+/g, (part) =>
    /^([a-z]{1,15}(-[a-z]{1,15})?|v?\d{1,3})$/.test(part) ? part : '***',
  );
  return `${url.origin}${path}${url.search ? '?***' : ''}`;
}
