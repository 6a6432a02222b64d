import { z } from 'zod';
import { sessionCheckSchema } from '../accounts/session.js';
import { crawlInputSchema } from '../crawl/crawl.js';
import { dossierInputSchema } from '../dossiers/dossier.js';
import { syncOptionsSchema } from '../inbox/inbox.js';
import type { JobKind } from '../jobs/job.js';
import { COLLECT_INPUTS } from '../lists/collect.js';
import { LOOKUP_INPUTS } from '../lookups/lookups.js';
import { OPERATION_NAMES } from '../operations/operations.js';
import { outreachInputSchema } from '../outreach/outreach.js';
import { campaignPaceSchema } from '../pacing/pace.js';

const nothing = z.object({});

/** What `jobs.input` holds for each kind of job. A change to one of these needs a migration of the stored rows. */
export const JOB_INPUTS = {
  ...LOOKUP_INPUTS,
  ...COLLECT_INPUTS,
  crawl: crawlInputSchema,
  outreach: outreachInputSchema,
  dossier: dossierInputSchema,
  session: sessionCheckSchema,
  own_connections: z.object({ listId: z.string(), pace: campaignPaceSchema }),
  sync: syncOptionsSchema,
  action: nothing,
  ban_lookup: nothing,
  diagnosis: z.object({ only: z.array(z.enum(OPERATION_NAMES)).optional() }),
  inbox: nothing,
  lead: nothing,
} satisfies Record<JobKind, z.ZodType>;
