import { z } from 'zod';
import { aboutPersonSchema } from '../people/person.js';
import { countsSchema } from '../reports/stages.js';

const changeSchema = z
  .object({
    event: z.enum(['person_changed_job', 'company_changed']),
    name: z.string().nullable().describe('The name of the person or company.'),
    message: z.string().nullable(),
    person: aboutPersonSchema.nullable(),
    dossierId: z.string().nullable(),
  })
  .meta({ title: 'DigestChange' });
export type WatchedChange = z.infer<typeof changeSchema>;

const replySchema = z
  .object({ conversationId: z.string(), person: aboutPersonSchema, sentAt: z.string() })
  .meta({ title: 'DigestReply' });

const stuckSchema = z
  .object({
    kind: z.string().describe('The same kinds as in GET /api/attention.'),
    message: z.string(),
    campaignId: z.string().nullable(),
    userId: z.string().nullable(),
  })
  .meta({ title: 'DigestStuckItem' });

/** Each list has only its first few items, and the `count` beside it is the full number. */
export const digestSchema = z
  .object({
    from: z.string().describe('The first day of the results. It is before `to` only if a digest was missed.'),
    to: z.string().describe('The last day of the results, which is yesterday.'),
    timeZone: z.string(),
    results: countsSchema,
    campaigns: z
      .array(
        countsSchema.extend({ campaignId: z.string(), name: z.string() }).meta({ title: 'DigestCampaign' }),
      )
      .describe('The results of the busiest campaigns.'),
    unanswered: z
      .object({ count: z.number(), latest: z.array(replySchema) })
      .meta({ title: 'DigestReplies' }),
    changes: z
      .object({ count: z.number(), latest: z.array(changeSchema) })
      .meta({ title: 'DigestChanges' })
      .describe('Job and company changes found since the last digest.'),
    stuck: z.object({ count: z.number(), items: z.array(stuckSchema) }).meta({ title: 'DigestStuck' }),
  })
  .meta({ title: 'Digest' });
export type Digest = z.infer<typeof digestSchema>;
