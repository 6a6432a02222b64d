import { z } from 'zod';
import { JOB_STATUSES } from './job.js';
import { WAIT_REASONS } from './wait-reasons.js';

export const progressSchema = z.object({
  status: z.enum(JOB_STATUSES),
  done: z.number(),
  total: z
    .number()
    .describe('For a crawl: its profile limit while it runs, and the number visited once it is complete.'),
  waiting: z
    .object({
      reason: z.enum(WAIT_REASONS),
      until: z.string().nullable().describe('Null if it waits for its owner.'),
      message: z.string(),
    })
    .nullable(),
  eta: z
    .string()
    .nullable()
    .describe(
      "When it is expected to end, given its accounts' other work. Null while it waits for its owner, or has no end.",
    ),
  funnel: z
    .object({ invited: z.number(), accepted: z.number(), messaged: z.number(), replied: z.number() })
    .meta({ title: 'ProgressFunnel' })
    .optional()
    .describe('For an outreach campaign: how many of its leads have come this far.'),
});
