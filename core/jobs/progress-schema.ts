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
      until: z
        .string()
        .nullable()
        .describe('When the wait is expected to end. Null if it has no set end, as when it needs you.'),
      message: z.string(),
    })
    .nullable(),
  eta: z
    .string()
    .nullable()
    .describe(
      'When the job is expected to finish, given the other work on its accounts. Null while it waits for you, or if it has no end.',
    ),
  funnel: z
    .object({ invited: z.number(), accepted: z.number(), messaged: z.number(), replied: z.number() })
    .meta({ title: 'ProgressFunnel' })
    .optional()
    .describe('For an outreach campaign: how many leads have reached each stage.'),
});
