import { z } from 'zod';
import { sessionCheckSchema } from '../accounts/session.js';
import { crawlInputSchema } from '../crawl/crawl.js';
import { dossierInputSchema } from '../dossiers/dossier.js';
import { AndanteError } from '../errors.js';
import { syncOptionsSchema } from '../inbox/inbox.js';
import { COLLECT_INPUTS } from '../lists/collect.js';
import { LOOKUP_INPUTS } from '../lookups/lookups.js';
import { OPERATION_NAMES } from '../operations/operations.js';
import { outreachInputSchema } from '../outreach/outreach.js';
import { campaignPaceSchema } from '../pacing/pace.js';
import type { JobKind } from './job.js';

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

export type InputOf<Kind extends JobKind> = { [Each in JobKind]: z.infer<(typeof JOB_INPUTS)[Each]> }[Kind];

/** Checks an input against the schema of its kind, and returns the JSON to store. */
export function storedInput(kind: JobKind, input: unknown): string {
  const issue = JOB_INPUTS[kind].safeParse(input).error?.issues[0];
  if (!issue) return JSON.stringify(input);
  throw new AndanteError(
    'invalid_request',
    `The setting \`${issue.path.join('.')}\` cannot be stored: ${issue.message}.`,
    'Send the request with another value for it.',
  );
}

/**
 * Returns the input of a job, which must be of one of the given kinds. It was checked when it was stored and is not parsed again,
 * so that a stricter limit or a new default never changes work that has begun.
 */
export function inputOf<Kind extends JobKind>(
  job: { kind: JobKind; input: unknown },
  ...kinds: readonly Kind[]
): InputOf<Kind> {
  if (!kinds.some((kind) => kind === job.kind))
    throw new Error(`Expected a job of the kind ${kinds.join(' or ')}, but found ${job.kind}.`);
  return job.input as InputOf<Kind>;
}
