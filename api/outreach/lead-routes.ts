import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { AndanteError, notFound } from '../../core/errors.js';
import { endJob } from '../../core/jobs/ending.js';
import { type Job, lockJob, updateJob } from '../../core/jobs/store/jobs.js';
import { wakeJob } from '../../core/jobs/wake.js';
import { type ListedLead, listLeads } from '../../core/lists/store/lists.js';
import {
  type CampaignLead,
  campaignLeadSchema,
  presentCampaignLeads,
  presentQueued,
} from '../../core/outreach/campaign-lead.js';
import { endingColumns, noteOnTimeline } from '../../core/outreach/lead-ending.js';
import { restartLead } from '../../core/outreach/restart-lead.js';
import { FIRST_STEP } from '../../core/outreach/sequence.js';
import { corrected } from '../../core/outreach/settle.js';
import { getOutreach, listUntaken } from '../../core/outreach/store/campaigns.js';
import {
  findLead,
  insertLead,
  type Lead,
  listCampaignLeads,
  saveLead,
} from '../../core/outreach/store/leads.js';
import { findPerson } from '../../core/people/store/people.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import type { Tx } from '../../core/store/store.js';
import { type Call, route } from '../http/route.js';
import { found, idParams, personRefOf } from '../http/schemas.js';
import { importInto, importQuery, takingLeads } from '../lists/routes.js';
import { assertOpen, getOutreachCampaign } from './routes.js';

const NO_SUCH_LEAD = notFound('lead', '/api/campaigns/{id}/leads');

const oneLead = {
  params: idParams.extend({
    person: z.string().describe('Their personId, or any LinkedIn id or percent-encoded address.'),
  }),
  data: z.object({ lead: campaignLeadSchema }),
};
type LeadCall<Body = unknown> = Call<z.infer<typeof oneLead.params>, unknown, Body>;

async function locateLead(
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

async function showLead(call: LeadCall): Promise<{ lead: CampaignLead }> {
  const { campaign, lead, listed } = await locateLead(call);
  const [shown] = lead
    ? await presentCampaignLeads(
        call.store.db,
        campaign,
        (await listCampaignLeads(call.store.db, { campaignId: campaign.id, id: lead.id }, { limit: 1 })).rows,
      )
    : [listed && presentQueued(listed)];
  if (!shown) throw NO_SUCH_LEAD;
  return { lead: shown };
}

/** Runs `work` with the lead's job and its campaign locked, in the order that the worker takes them. */
async function changeLead(
  call: LeadCall,
  work: (tx: Tx, lead: { campaign: Job; job?: Job; lead?: Lead; listed?: ListedLead }) => Promise<void>,
): Promise<{ lead: CampaignLead }> {
  const seen = await locateLead(call);
  await call.store.transact(async (tx) => {
    if (seen.lead?.jobId) await lockJob(tx, seen.lead.jobId);
    const campaign = await lockJob(tx, seen.campaign.id);
    assertOpen(campaign);
    const lead = await findLead(tx.db, { campaignId: campaign.id, personId: seen.personId });
    await work(tx, {
      campaign,
      lead,
      listed: seen.listed,
      job: lead?.jobId ? await lockJob(tx, lead.jobId) : undefined,
    });
  });
  return showLead(call);
}

const correction = z.string().trim().min(1).max(2000);

export const campaignLeadRoutes = [
  route({
    method: 'GET',
    path: '/campaigns/:id/leads',
    name: 'listCampaignLeads',
    summary: 'List the leads that a campaign has taken up, or with `status=queued` those still to come',
    params: idParams,
    query: pageQuery.extend({ status: campaignLeadSchema.shape.status.optional() }),
    data: z.object({ leads: z.array(campaignLeadSchema), nextCursor }),
    async handle(call) {
      const {
        store: { db },
        query: { status, limit, cursor },
      } = call;
      const campaign = await getOutreachCampaign(call, call.params.id);
      if (status !== 'queued') {
        const { rows, nextCursor } = await listCampaignLeads(
          db,
          { campaignId: campaign.id, status },
          call.query,
        );
        return { leads: await presentCampaignLeads(call.store.db, campaign, rows), nextCursor };
      }
      const { rows, nextCursor } = await listUntaken(db, await getOutreach(db, campaign.id), {
        limit,
        cursor,
      });
      return { leads: rows.map(presentQueued), nextCursor };
    },
  }),
  route({
    ...takingLeads,
    path: '/campaigns/:id/leads',
    name: 'addCampaignLeads',
    summary: "Add leads to a running campaign's list",
    params: idParams,
    query: importQuery,
    async handle(call) {
      const campaign = await getOutreachCampaign(call, call.params.id);
      assertOpen(campaign);
      return importInto(call, { id: (await getOutreach(call.store.db, campaign.id)).listId }, call.query);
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
  route({
    ...oneLead,
    method: 'POST',
    path: '/campaigns/:id/leads/:person/stop',
    name: 'stopLead',
    needs: 'write_with_approval',
    summary: 'Stop one lead, whether or not it has begun',
    handle: (call) =>
      changeLead(call, async (tx, { campaign, job, lead, listed }) => {
        if (job) {
          await endJob(tx, job, { status: 'cancelled' });
          wakeJob(tx, job);
        }
        if (lead || !listed) return;
        const { personId, facts, seq } = listed;
        await insertLead(tx, {
          id: randomUUID(),
          campaignId: campaign.id,
          personId,
          facts,
          leadSeq: seq,
          stepId: FIRST_STEP,
          ...endingColumns(tx, { status: 'stopped', reason: 'stopped_by_owner' }),
        });
        updateJob(tx, campaign, { done: campaign.done + 1 });
      }),
  }),
  route({
    ...oneLead,
    method: 'POST',
    path: '/campaigns/:id/leads/:person/retry',
    name: 'retryLead',
    summary: 'Go on with a held, failed or stopped lead from where it stood, with any values corrected',
    body: z
      .strictObject({
        firstName: correction,
        lastName: correction,
        company: correction,
        title: correction,
        fields: z.record(z.string().max(100), correction),
      })
      .partial(),
    handle: (call) =>
      changeLead(call, async (tx, { campaign, job, lead }) => {
        if (!lead)
          throw new AndanteError('conflict', 'The lead has not begun.', 'It begins when a sender has room.');
        if (lead.endedAt) await restartLead(tx, campaign, lead);
        else if (job) wakeJob(tx, job);
        noteOnTimeline(tx, lead, { what: 'retried' });
        await saveLead(tx, { ...lead, lookedAt: tx.now, facts: corrected(lead.facts, call.body) });
        wakeJob(tx, campaign);
      }),
  }),
];
