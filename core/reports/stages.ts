import { z } from 'zod';

export const STAGES = ['invited', 'accepted', 'messaged', 'replied', 'interested'] as const;
export type Stage = (typeof STAGES)[number];

export const countsSchema = z.object({
  invited: z.number(),
  accepted: z.number(),
  messaged: z.number().describe('Leads, counted on the day of their first message.'),
  replied: z.number(),
  interested: z
    .number()
    .describe('Leads, counted on the day they were first marked `interested` or `meeting`.'),
});
