import { z } from 'zod';
import type { Cookie } from './cookie.js';
import type { TransportChoice } from './relay.js';

export interface SessionCheck {
  userId: string;
  userAgent?: string | null;
  timeZone?: string;
  transport?: TransportChoice;
  /** Set if the check is to go through the browser that sent the cookies. */
  relaySocketId?: string;
}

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
