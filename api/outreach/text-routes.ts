import { z } from 'zod';
import { listLeads } from '../../core/lists/store/lists.js';
import { NO_SUCH_ROW } from '../../core/outreach/edits/row-changes.js';
import { sampleSchema, sampleText, templateSchema } from '../../core/outreach/texts/sample.js';
import { findPerson } from '../../core/people/store/people.js';
import { route } from '../http/route.js';
import { idParams, personRefOf } from '../http/schemas.js';
import { getList } from '../lists/routes.js';
import { oneLead } from './lead-routes.js';
import { getOutreachCampaign } from './routes.js';

export const textRoutes = [
  route({
    method: 'POST',
    path: '/lists/:id/leads/:person/preview',
    name: 'previewText',
    needs: 'read_stored',
    summary: 'Fill in one template for one lead of a list. Nothing is sent or stored.',
    headers: ['X-User-Id'],
    params: oneLead.params,
    body: templateSchema.extend({
      campaignId: idParams.shape.id
        .optional()
        .describe(
          "Uses that campaign's `trust`, and the lead's sender and corrected values in that campaign.",
        ),
    }),
    data: z.object({ sample: sampleSchema }),
    async handle(call) {
      const { db } = call.store;
      const { campaignId, ...template } = call.body;
      const list = await getList(call, call.params.id);
      const person = await findPerson(db, call.tenant.id, personRefOf(call.params.person));
      const [row] = person ? (await listLeads(db, list.id, { limit: 1 }, person.id)).rows : [];
      if (!row) throw NO_SUCH_ROW;
      const campaign = campaignId ? await getOutreachCampaign(call, campaignId) : undefined;
      return {
        sample: await sampleText(db, template, { list, row, campaign, sender: await call.account() }),
      };
    },
  }),
];
