import { z } from 'zod';

const trialSchema = z.object({
  operation: z.string(),
  strategy: z.string().describe('A query or decoration id, or the name of a route that needs none.'),
  error: z.string().nullable(),
});
export type Trial = z.infer<typeof trialSchema>;
