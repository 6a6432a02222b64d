import { z } from 'zod';
import type { TransportChoice } from '../accounts/relay.js';
import { idSchema } from '../operations/ids.js';
import { LEARNABLE_NAMES } from '../operations/sightings.js';

/** A request for the browser to make. It adds its own cookies, CSRF token and user agent. */
export interface RelayedRequest {
  method: 'GET' | 'POST';
  path: string;
  headers: Record<string, string>;
  body?: string;
}

const relayedAnswerSchema = z.discriminatedUnion('outcome', [
  z.object({
    outcome: z.literal('answered'),
    status: z.int().min(100).max(999),
    retryAfter: z.string().max(100).nullable(),
    body: z.string(),
  }),
  /** A browser does not tell where to. */
  z.object({ outcome: z.literal('redirected') }),
  /** It is certain that the request never left. */
  z.object({ outcome: z.literal('declined') }),
  z.object({ outcome: z.literal('lost') }),
]);
export type RelayedAnswer = z.infer<typeof relayedAnswerSchema>;

export const browserMessageSchema = z.discriminatedUnion('type', [
  /** `at` is the browser's own clock. It does not relay while another member is signed in. */
  z.object({ type: z.literal('ping'), at: z.number(), relays: z.boolean() }),
  z.object({
    type: z.literal('cookies'),
    cookies: z.array(z.object({ name: z.string(), value: z.string() })).max(500),
    userAgent: z.string().regex(/^[\x20-\x7e]{1,1000}$/),
    timeZone: z.string().max(100),
  }),
  z.object({ type: z.literal('answer'), id: z.uuid(), answer: relayedAnswerSchema }),
  z.object({ type: z.literal('id'), name: z.enum(LEARNABLE_NAMES), id: idSchema }),
  z.object({ type: z.literal('unpair') }),
]);
export type BrowserMessage = z.infer<typeof browserMessageSchema>;

/** All that a browser's token can learn. */
export interface PairedAccount {
  memberId: string;
  name: string;
  transport: TransportChoice;
  sessionValid: boolean;
}

export type ServerMessage =
  | { type: 'paired'; token: string }
  /** The answer to a ping. There is no account until the first cookies have worked. */
  | { type: 'account'; account: PairedAccount | null }
  | { type: 'synced'; error: string | null }
  /** The code or token is no good, and the socket closes. */
  | { type: 'refused'; error: string }
  /** `pingedAt` is the `at` of the last ping, by which the browser knows a request that was held up on its way. */
  | { type: 'request'; id: string; pingedAt: number; request: RelayedRequest };
