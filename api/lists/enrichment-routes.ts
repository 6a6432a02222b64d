import { z } from 'zod';
import { COLLECT_SCHEMAS } from '../../core/lists/collect.js';
import { previewProfiles, profilesPreviewSchema } from '../../core/progress/profiles-preview.js';
import { route } from '../http/route.js';
import { flag, idParams } from '../http/schemas.js';
import { getList } from './routes.js';

const BATCH = COLLECT_SCHEMAS.profiles.parse({});

export const enrichmentRoutes = [
  route({
    method: 'GET',
    path: '/lists/:id/enrichment',
    name: 'estimateEnrichment',
    summary: "Estimate how long it takes to read a list's profiles",
    description:
      'POST /api/profiles/batch reads them, and GET /api/exports/lists/{id}?with=profile returns the result.',
    headers: ['X-User-Id'],
    params: idParams,
    query: z.strictObject({
      contactInfo: flag.default(BATCH.contactInfo),
      reuseProfilesForDays: z.coerce.number().min(0).max(3650).default(BATCH.reuseProfilesForDays),
    }),
    data: z.object({ enrichment: profilesPreviewSchema }),
    async handle(call) {
      const list = await getList(call, call.params.id);
      const account = await call.account();
      return { enrichment: await previewProfiles(call.store, account.id, list, call.query) };
    },
  }),
];
