import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { AndanteError, notFound } from '../../domain/errors.js';
import type { LeadFacts } from '../../domain/lead.js';
import { FIRST_STEP } from '../../domain/outreach/sequence.js';
import { findAction } from '../../store/actions.js';
import { endJob, type Job, lockJob, updateJob, wakeJob } from '../../store/jobs.js';
import { type ListedLead, listLeads } from '../../store/lists.js';
import { getOutreach } from '../../store/outreaches.js';
import { findPerson } from '../../store/people.js';
import {
  createLeadJob,
  endingColumns,
  findProspect,
  insertProspect,
  listProspects,
  noteOnTimeline,
  type Prospect,
  saveProspect,
} from '../../store/prospects.js';
import type { Tx } from '../../store/store.js';
import { type CampaignLead, campaignLeadSchema, presentProspects, presentQueued } from '../campaign-lead.js';
import { encodingSchema } from '../files/encoding.js';
import { type Call, route } from '../http/route.js';
import { found, idParams, nextCursor, pageQuery, personRefOf } from '../http/schemas.js';
import { importInto, takingLeads } from './lists.js';
import { assertOpen, getOutreachCampaign } from './outreach.js';

const NO_SUCH_LEAD = notFound('lead', '/api/campaigns/{id}/leads');

const oneLead = {
  params: idParams.extend({
    person: z.string().describe('Their personId, or any LinkedIn id or percent-encoded address.'),
  }),
  data: z.object({ lead: campaignLeadSchema }),
};
type LeadCall<Body = unknown> = Call<z.infer<typeof oneLead.params>, unknown, Body>;

async function findLead(
  call: LeadCall,
): Promise<{ campaign: Job; personId: string; prospect?: Prospect; listed?: ListedLead }> {
  const { db } = call.store;
  const campaign = await getOutreachCampaign(call, call.params.id);
  const { id: personId } = await found(
    findPerson(db, call.tenant.id, personRefOf(call.params.person)),
    'lead',
    '/api/campaigns/{id}/leads',
  );
  const prospect = await findProspect(db, { campaignId: campaign.id, personId });
  const [listed] = prospect
    ? []
    : (await listLeads(db, (await getOutreach(db, campaign.id)).listId, { limit: 1 }, personId)).rows;
  if (!prospect && !listed) throw NO_SUCH_LEAD;
  return { campaign, personId, prospect, listed };
}

async function showLead(call: LeadCall): Promise<{ lead: CampaignLead }> {
  const { campaign, prospect, listed } = await findLead(call);
  const [lead] = prospect
    ? await presentProspects(call, campaign, [prospect])
    : [listed && presentQueued(listed)];
  if (!lead) throw NO_SUCH_LEAD;
  return { lead };
}

/** Runs `work` with the lead's job and its campaign locked, in the order that the worker takes them. */
async function changeLead(
  call: LeadCall,
  work: (
    tx: Tx,
    lead: { campaign: Job; job?: Job; prospect?: Prospect; listed?: ListedLead },
  ) => Promise<void>,
): Promise<{ lead: CampaignLead }> {
  const seen = await findLead(call);
  await call.store.transact(async (tx) => {
    if (seen.prospect?.jobId) await lockJob(tx, seen.prospect.jobId);
    const campaign = await lockJob(tx, seen.campaign.id);
    assertOpen(campaign);
    const prospect = await findProspect(tx.db, { campaignId: campaign.id, personId: seen.personId });
    await work(tx, {
      campaign,
      prospect,
      listed: seen.listed,
      job: prospect?.jobId ? await lockJob(tx, prospect.jobId) : undefined,
    });
  });
  return showLead(call);
}

function corrected(lead: LeadFacts, { fields, ...facts }: Partial<LeadFacts>): LeadFacts {
  return { ...lead, ...facts, fields: { ...lead.fields, ...fields } };
}

async function restart(tx: Tx, campaign: Job, prospect: Prospect): Promise<void> {
  if (!prospect.accountId || !['failed', 'stopped'].includes(prospect.status)) {
    throw new AndanteError(
      'conflict',
      `The lead is ${prospect.status}${prospect.accountId ? '' : ', and never had a sender'}.`,
      'Only a held, failed or stopped lead can be retried. Put others in a new campaign.',
    );
  }
  const action = prospect.actionId ? await findAction(tx.db, { id: prospect.actionId }) : undefined;
  if (action?.status === 'unconfirmed')
    throw new AndanteError(
      'conflict',
      "The lead's last action may have been sent.",
      `Settle it first, with POST /api/actions/${action.id}/settle.`,
    );
  const jobId = randomUUID();
  await createLeadJob(tx, campaign, jobId, prospect.accountId);
  Object.assign(prospect, {
    jobId,
    status: 'active',
    reason: null,
    message: null,
    started: false,
    endedAt: null,
    actionId: action?.status === 'completed' ? action.id : null,
  });
  await updateJob(tx, campaign, { done: campaign.done - 1 });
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
        const { rows, nextCursor } = await listProspects(db, { campaignId: campaign.id, status }, call.query);
        return { leads: await presentProspects(call, campaign, rows), nextCursor };
      }
      const { listId, admittedThrough } = await getOutreach(db, campaign.id);
      const { rows, nextCursor } = await listLeads(db, listId, { limit, cursor: cursor ?? admittedThrough });
      return { leads: rows.map(presentQueued), nextCursor };
    },
  }),
  route({
    ...takingLeads,
    path: '/campaigns/:id/leads',
    name: 'addCampaignLeads',
    summary: "Add leads to a running campaign's list",
    params: idParams,
    query: z.strictObject({ encoding: encodingSchema }),
    async handle(call) {
      const campaign = await getOutreachCampaign(call, call.params.id);
      assertOpen(campaign);
      return importInto(
        call,
        { id: (await getOutreach(call.store.db, campaign.id)).listId },
        call.query.encoding,
      );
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
      changeLead(call, async (tx, { campaign, job, prospect, listed }) => {
        if (job) {
          await endJob(tx, job, { status: 'cancelled' });
          wakeJob(tx, job);
        }
        if (prospect || !listed) return;
        const { personId, lead, seq } = listed;
        await insertProspect(tx, {
          id: randomUUID(),
          campaignId: campaign.id,
          personId,
          lead,
          leadSeq: seq,
          stepId: FIRST_STEP,
          ...endingColumns(tx, { status: 'stopped', reason: 'stopped_by_owner' }),
        });
        await updateJob(tx, campaign, { done: campaign.done + 1 });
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
      changeLead(call, async (tx, { campaign, job, prospect }) => {
        if (!prospect)
          throw new AndanteError('conflict', 'The lead has not begun.', 'It begins when a sender has room.');
        if (prospect.endedAt) await restart(tx, campaign, prospect);
        else if (job) wakeJob(tx, job);
        noteOnTimeline(tx, prospect, { what: 'retried' });
        await saveProspect(tx, { ...prospect, lead: corrected(prospect.lead, call.body) });
        wakeJob(tx, campaign);
      }),
  }),
];
