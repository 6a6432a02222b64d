import { z } from 'zod';
import { timestamp } from '../schemas.js';
import { OPERATION_NAMES } from './operations.js';

/** What `andante doctor --report` saves, and `npm run check:captures` reads. */
export const reportSchema = z.object({
  version: z.string().describe("Andante's version."),
  answers: z.array(
    z.object({
      operation: z.enum(OPERATION_NAMES),
      strategy: z.string(),
      status: z.number(),
      error: z.string(),
      seenAt: timestamp,
      shape: z
        .unknown()
        .describe(
          'The response, with every name, id and text replaced. Null if LinkedIn rejected the request.',
        ),
    }),
  ),
});
