import { z } from 'zod';

const TRANSPORTS = ['direct', 'relay', 'relay_with_fallback'] as const;
export type TransportChoice = (typeof TRANSPORTS)[number];

export const transportSchema = z
  .enum(TRANSPORTS)
  .describe(
    "Whether requests leave from this server, from the owner's browser, or from the browser while it is online.",
  );
