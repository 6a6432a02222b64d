import { z } from 'zod';

/** The tables whose deleted rows a user would miss, under the API's word for each. */
export const COUNTED_TABLES = {
  conversations: 'conversations',
  messages: 'messages',
  invitations: 'invitations',
  actions: 'actions',
  campaignLeads: 'campaign_leads',
  listRows: 'list_rows',
  people: 'people',
  profiles: 'profiles',
  attachments: 'attachments',
  doNotContactEntries: 'do_not_contact',
  browsers: 'browsers',
  webhooks: 'webhooks',
  events: 'events',
  deliveries: 'deliveries',
  changes: 'changes',
} as const;
export type Counted = keyof typeof COUNTED_TABLES;

const namedThingSchema = z
  .object({
    kind: z.enum(['campaign', 'dossier', 'list', 'schedule']),
    id: z.string(),
    name: z.string().nullable(),
  })
  .meta({ title: 'NamedThing' });
export type NamedThing = z.infer<typeof namedThingSchema>;

export const deletionSchema = z
  .object({
    removes: z
      .array(namedThingSchema)
      .describe('The campaigns, dossiers, lists and schedules that are deleted.'),
    keeps: z.array(namedThingSchema).describe('Those that are affected but not deleted.'),
    counts: z
      .partialRecord(z.enum(Object.keys(COUNTED_TABLES) as Counted[]), z.number())
      .describe('The number of other records that are deleted, by kind. Kinds with none are omitted.'),
    unsentActions: z
      .number()
      .describe('The number of pending messages and other actions that will not be sent.'),
    stoppedLeads: z.number().describe('The number of leads that are stopped. They stay in their campaigns.'),
    confirmation: z
      .string()
      .describe('Pass this to the DELETE request, which then returns 409 if `removes` has changed.'),
  })
  .meta({ title: 'Deletion' });
export type Deletion = z.infer<typeof deletionSchema>;
