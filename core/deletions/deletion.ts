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
    removes: z.array(namedThingSchema).describe('The campaigns, dossiers, lists and schedules that go.'),
    keeps: z.array(namedThingSchema).describe('Those that it affects, and that stay.'),
    counts: z
      .partialRecord(z.enum(Object.keys(COUNTED_TABLES) as Counted[]), z.number())
      .describe('How many other records go. A kind of which none goes is left out.'),
    unsentActions: z.number().describe('Messages and other actions that have not ended, and now never go.'),
    stoppedLeads: z.number().describe('Leads that it ends, and that stay in their campaigns.'),
    confirmation: z
      .string()
      .describe('Give it to the deletion, which then answers 409 if `removes` is no longer the same.'),
  })
  .meta({ title: 'Deletion' });
export type Deletion = z.infer<typeof deletionSchema>;
