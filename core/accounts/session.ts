import { z } from 'zod';
import type { Cookie } from './cookie.js';
import { transportSchema } from './relay.js';

export const sessionCheckSchema = z.object({
  userId: z.string(),
  userAgent: z.string().nullish(),
  timeZone: z.string().optional(),
  transport: transportSchema.optional(),
  /** Set if the check is to go through the browser that sent the cookies. */
  relaySocketId: z.string().optional(),
});
export type SessionCheck = z.infer<typeof sessionCheckSchema>;

/** The part of a session check that is stored encrypted. */
export interface SessionSecrets {
  cookies: Cookie[];
  proxyUrl?: string | null;
}

export const sessionResultSchema = z.object({
  userId: z.string(),
  sessionValid: z.boolean(),
  sessionError: z.string().nullable(),
});
export type SessionResult = z.infer<typeof sessionResultSchema>;

export type AccountState = 'active' | 'signed_out' | 'checkpoint';
