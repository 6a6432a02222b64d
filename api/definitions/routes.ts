import { z } from 'zod';
import { exportDefinition } from '../../core/definitions/export.js';
import type { LeadFile } from '../../core/definitions/lead-file.js';
import { AndanteError } from '../../core/errors.js';
import { encodingSchema } from '../../core/files/encoding.js';
import { openTables } from '../../core/files/table.js';
import { withBytesOnDisk } from '../../core/files/upload.js';
import { JOB_STATUSES } from '../../core/jobs/job.js';
import { dryRunOf } from '../../core/store/rehearse.js';
import type { Tx } from '../../core/store/store.js';
import { campaignSchema, getCampaign, presentCampaign } from '../campaigns/campaign.js';
import { type Call, route } from '../http/route.js';
import { idParams } from '../http/schemas.js';
import { type Applied, applyDefinition } from './apply.js';
import { definitionSchema, effectsSchema } from './definition.js';

const applySchema = z.strictObject({
  definition: definitionSchema,
  leadFile: z
    .strictObject({ base64: z.base64().min(1), encoding: encodingSchema })
    .optional()
    .describe(
      "For outreach, any file that `POST /lists` accepts, instead of `listId`. Its rows go into the campaign's list.",
    ),
  dryRun: z.boolean().default(false).describe('Gives the same response, and stores nothing.'),
});

function apply(call: Call, { definition, leadFile, dryRun }: z.infer<typeof applySchema>): Promise<Applied> {
  const run = (file?: LeadFile): Promise<Applied> => {
    const work = (tx: Tx): Promise<Applied> => applyDefinition(call, tx, definition, file);
    return dryRun ? dryRunOf(call.store, work) : call.store.transact(work);
  };
  if (!leadFile) return run();
  if (definition.type === 'crawl' || definition.listId)
    throw new AndanteError(
      'invalid_request',
      definition.type === 'crawl'
        ? 'A crawl takes no lead file.'
        : 'The campaign has both a lead file and a `listId`.',
      'Leave out the lead file, which is `list` in a campaign file.',
    );
  const { base64, encoding } = leadFile;
  return withBytesOnDisk([Buffer.from(base64, 'base64')], (upload) =>
    call.inTurn(call.tenant.id, async () =>
      run({ opened: await openTables(upload, encoding), digest: `${upload.sha256} ${encoding}` }),
    ),
  );
}

export const definitionRoutes = [
  route({
    method: 'PUT',
    path: '/definitions',
    name: 'applyDefinition',
    summary: "Create or update the campaign that a definition's key names",
    description:
      'A setting that you leave out returns to its default, except for the list and the senders. The change is atomic, and repeating it changes nothing.',
    headers: ['X-User-Id'],
    body: applySchema,
    data: effectsSchema.extend({
      campaign: campaignSchema.nullable().describe('Null for a dry run that would create it.'),
      outcome: z.enum(['created', 'updated', 'unchanged']),
      status: z.enum(JOB_STATUSES).describe("The campaign's status after the definition is applied."),
      wasApplied: z.boolean().describe('False for a dry run, and if nothing had changed.'),
    }),
    async handle(call) {
      const { dryRun } = call.body;
      const { job, ...applied } = await apply(call, call.body);
      const exists = !dryRun || applied.outcome !== 'created';
      return {
        campaign: exists ? await presentCampaign(call, await getCampaign(call, job.id)) : null,
        ...applied,
        status: job.status,
        wasApplied: !dryRun && applied.outcome !== 'unchanged',
      };
    },
  }),
  route({
    method: 'GET',
    path: '/campaigns/:id/definition',
    name: 'getDefinition',
    summary: 'Show a campaign as a definition, which any tenant can apply',
    params: idParams,
    data: z.object({
      definition: z.record(z.string(), z.unknown()).describe('For `PUT /definitions`.'),
      notes: z.array(z.string()).describe('What another tenant has to supply.'),
    }),
    handle: async (call) => exportDefinition(call.store.db, await getCampaign(call, call.params.id)),
  }),
];
