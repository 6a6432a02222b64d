import { z } from 'zod';
import { assertAgentMayChangeRow, assertFreesNoExternalId } from '../../core/agents/limits.js';
import { notFound } from '../../core/errors.js';
import { type Job, lockJob } from '../../core/jobs/store/jobs.js';
import { findCampaignsThatCanRunOn } from '../../core/lists/store/filling.js';
import { type ListedLead, listLeads } from '../../core/lists/store/lists.js';
import {
  type CampaignLead,
  campaignLeadSchema,
  presentLeadsNow,
  presentQueued,
} from '../../core/outreach/campaign-lead.js';
import { LEAD_REASONS } from '../../core/outreach/outreach.js';
import { givenLeadSchema, putLead } from '../../core/outreach/put-lead.js';
import { runAgain } from '../../core/outreach/restart-lead.js';
import { getOutreach, listUntaken } from '../../core/outreach/store/campaigns.js';
import { findLead, type Lead, listCampaignLeads } from '../../core/outreach/store/leads.js';
import { personSearchSchema } from '../../core/people/search/person-search.js';
import { findPerson } from '../../core/people/store/people.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import { requireAccount } from '../http/auth.js';
import { type Call, route } from '../http/route.js';
import { found, idParams, personParam, personRefOf, userIdSchema } from '../http/schemas.js';
import { importInto, importQuery, takingLeads } from '../lists/routes.js';
import { assertCanRunAgain, getOutreachCampaign } from './routes.js';

export const NO_SUCH_LEAD = notFound('lead', '/api/campaigns/{id}/leads');

export const oneLead = {
  params: idParams.extend({
    person: personParam,
  }),
  data: z.object({ lead: campaignLeadSchema }),
};
export type LeadCall<Body = unknown> = Call<z.infer<typeof oneLead.params>, unknown, Body>;

export async function locateLead(
  call: LeadCall,
): Promise<{ campaign: Job; personId: string; lead?: Lead; listed?: ListedLead }> {
  const { db } = call.store;
  const campaign = await getOutreachCampaign(call, call.params.id);
  const { id: personId } = await found(
    findPerson(db, call.tenant.id, personRefOf(call.params.person)),
    'lead',
    '/api/campaigns/{id}/leads',
  );
  const lead = await findLead(db, { campaignId: campaign.id, personId });
  const [listed] = lead
    ? []
    : (await listLeads(db, (await getOutreach(db, campaign.id)).listId, { limit: 1 }, personId)).rows;
  if (!lead && !listed) throw NO_SUCH_LEAD;
  return { campaign, personId, lead, listed };
}

export async function showLead(call: LeadCall): Promise<{ lead: CampaignLead }> {
  const { campaign, lead, listed } = await locateLead(call);
  const [shown] = lead
    ? await presentLeadsNow(
        call.store,
        campaign,
        (await listCampaignLeads(call.store.db, { campaignId: campaign.id, id: lead.id }, { limit: 1 })).rows,
      )
    : [listed && presentQueued(campaign, listed)];
  if (!shown) throw NO_SUCH_LEAD;
  return { lead: shown };
}

export const campaignLeadRoutes = [
  route({
    method: 'GET',
    path: '/campaigns/:id/leads',
    name: 'listCampaignLeads',
    summary: "List a campaign's started leads, or with `status=queued` those that have not started",
    params: idParams,
    query: pageQuery.extend({ status: campaignLeadSchema.shape.status.optional(), q: personSearchSchema }),
    data: z.object({ leads: z.array(campaignLeadSchema), nextCursor }),
    async handle(call) {
      const {
        store: { db },
        query: { status, limit, cursor, q },
      } = call;
      const campaign = await getOutreachCampaign(call, call.params.id);
      if (status !== 'queued') {
        const { rows, nextCursor } = await listCampaignLeads(
          db,
          { campaignId: campaign.id, status, q },
          call.query,
        );
        return { leads: await presentLeadsNow(call.store, campaign, rows), nextCursor };
      }
      const { rows, nextCursor } = await listUntaken(
        db,
        await getOutreach(db, campaign.id),
        {
          limit,
          cursor,
        },
        { q },
      );
      return { leads: rows.map((row) => presentQueued(campaign, row)), nextCursor };
    },
  }),
  route({
    ...takingLeads,
    path: '/campaigns/:id/leads',
    name: 'addCampaignLeads',
    summary: "Add leads to a campaign's list. A campaign that has completed runs again for them.",
    params: idParams,
    query: importQuery,
    async handle(call) {
      const campaign = await getOutreachCampaign(call, call.params.id);
      assertCanRunAgain(campaign);
      const { listId } = await getOutreach(call.store.db, campaign.id);
      return importInto(call, { id: listId }, call.query, async (tx) => {
        // The import locks them too, and they must be taken in this order.
        for (const id of await findCampaignsThatCanRunOn(tx.db, listId)) await lockJob(tx, id);
        await runAgain(tx, await lockJob(tx, campaign.id));
      });
    },
  }),
  route({
    method: 'PUT',
    path: '/campaigns/:id/leads',
    name: 'putLead',
    needs: 'write_with_approval',
    summary: 'Add one lead to a campaign, or update it',
    description:
      'Values that you leave out do not change, and null clears a value. Repeating the call changes nothing, and it never restarts a lead that has ended. An approved text that this changes needs approval again.',
    params: idParams,
    body: givenLeadSchema.extend({
      sender: userIdSchema.optional().describe("Which of the campaign's senders writes to them."),
    }),
    data: oneLead.data.extend({ created: z.boolean().describe('False if the campaign already had them.') }),
    async handle(call) {
      const { store, tenant, keyScope, params, body } = call;
      const seen = await getOutreachCampaign(call, params.id);
      const sender = body.sender ? await requireAccount(store.db, tenant, body.sender) : undefined;
      const { personId, created, expectedReason } = await store.transact((tx) =>
        putLead(
          tx,
          seen,
          { ...body, sender },
          {
            accountIds: tenant.accountIds,
            check(campaign, onList, person) {
              assertCanRunAgain(campaign);
              if (keyScope === 'write') return;
              assertAgentMayChangeRow(onList);
              if (body.externalId === null) assertFreesNoExternalId(person);
            },
          },
        ),
      );
      const { lead } = await showLead({ ...call, params: { ...params, person: personId } });
      const skip = expectedReason && { reason: expectedReason, message: LEAD_REASONS[expectedReason] };
      return { lead: { ...lead, ...skip }, created };
    },
  }),
  route({
    ...oneLead,
    method: 'GET',
    path: '/campaigns/:id/leads/:person',
    name: 'getCampaignLead',
    summary: "Show a lead's timeline, its next step and why it waits",
    handle: showLead,
  }),
];
