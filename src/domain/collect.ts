import { z } from 'zod';
import { campaignPaceSchema } from './pacing/pace.js';
import { SEARCH_CEILING, someFiltersSchema } from './people-search.js';

export const collectSchema = z.strictObject({
  search: someFiltersSchema,
  maxResults: z.int().min(1).max(SEARCH_CEILING).default(100),
  pace: campaignPaceSchema.prefault({}),
});
export type CollectInput = z.infer<typeof collectSchema> & { listId: string };
