import { z } from 'zod';
import { newCrawlSchema } from '../../core/crawl/request.js';
import { differenceSchema } from '../../core/definitions/differences.js';
import { campaignKeySchema } from '../../core/definitions/key.js';
import { leadChangesSchema } from '../../core/definitions/lead-file.js';
import { touchesSchema } from '../../core/outreach/edits/touches.js';
import { newOutreachSchema } from '../outreach/campaign.js';

const common = {
  key: campaignKeySchema,
  draft: z
    .boolean()
    .default(false)
    .describe('Keeps the campaign from starting. It has no effect on a campaign that has started.'),
};

const crawlDefinitionSchema = newCrawlSchema.extend(common);
const outreachDefinitionSchema = newOutreachSchema.extend(common);

export const definitionSchema = z.discriminatedUnion('type', [
  crawlDefinitionSchema,
  outreachDefinitionSchema,
]);
export type Definition = z.infer<typeof definitionSchema>;
export type CrawlDefinition = z.infer<typeof crawlDefinitionSchema>;
export type OutreachDefinition = z.infer<typeof outreachDefinitionSchema>;

export const effectsSchema = z.object({
  changes: z.array(differenceSchema),
  leads: leadChangesSchema.optional().describe('The effect of a new or changed lead file.'),
  touches: touchesSchema.optional().describe('For a change to outreach.'),
  warnings: z.array(z.string()),
});
export type Effects = z.infer<typeof effectsSchema>;
