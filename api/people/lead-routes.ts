import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { requestApproval } from '../../core/actions/outcomes.js';
import type { Action } from '../../core/actions/store/actions.js';
import { queueWithdrawal } from '../../core/actions/withdrawal.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { JOB_STATUSES } from '../../core/jobs/job.js';
import { getJob } from '../../core/jobs/store/jobs.js';
import {
  type CampaignLead,
  campaignLeadSchema,
  presentLeadsNow,
  presentQueued,
} from '../../core/outreach/campaign-lead.js';
import type { OutreachSettings } from '../../core/outreach/outreach.js';
import { findQueuedRows } from '../../core/outreach/queued-leads.js';
import { placesOf } from '../../core/outreach/sequence.js';
import { stopPerson } from '../../core/outreach/stop-person.js';
import { findLeadsOfPerson, listCampaignLeads } from '../../core/outreach/store/leads.js';
import { findBanned } from '../../core/people/do-not-contact.js';
import { findInvitationsOf } from '../../core/people/store/invitations.js';
import { findPerson, lockPerson } from '../../core/people/store/people.js';
import type { Tx } from '../../core/store/store.js';
import { findJobsInReach, isInReach } from '../../core/tenants/store/reach.js';
import { actionSchema, presentActions } from '../actions/action-call.js';
import { type Call, route } from '../http/route.js';
import { found, personRefOf } from '../http/schemas.js';
import { letStepEnd } from '../jobs/control.js';
import { personParams } from './routes.js';

const MOST_SHOWN = 20;

const stepSchema = z
  .object({ number: z.number(), of: z.number(), type: z.string() })
  .meta({ title: 'StepPlace' });

function stepOf(
  { nextStep, timeline }: CampaignLead,
  { steps }: OutreachSettings,
): z.infer<typeof stepSchema> | null {
  const places = [...placesOf(steps).values()];
  const stepId = nextStep?.id ?? timeline.findLast((entry) => entry.stepId)?.stepId;
  const at = places.findIndex(({ id }) => id === stepId);
  const place = places[at];
  return place ? { number: at + 1, of: places.length, type: place.step.type } : null;
}

async function withdrawFrom({ tenant, reach, keyScope }: Call, tx: Tx, personId: string): Promise<Action[]> {
  const { id: tenantId, keyId, keyName: createdBy } = tenant;
  // Of two requests that arrive at once, the second waits here and then finds the first one's actions.
  await lockPerson(tx, personId);
  const actions: Action[] = [];
  for (const invitation of await findInvitationsOf(tx.db, personId)) {
    const { accountId, direction, state } = invitation;
    if (direction !== 'out' || state !== 'pending' || !isInReach(reach, invitation)) continue;
    const id = randomUUID();
    const byOwner = keyScope === 'write';
    const request = { id, tenantId, accountId, personId, keyId, createdBy };
    const action = await queueWithdrawal(tx, request, { byOwner });
    if (action.id === id && !byOwner) await requestApproval(tx, action, null);
    actions.push(action);
  }
  return actions;
}

export const personLeadRoutes = [
  route({
    method: 'GET',
    path: '/people/:id/leads',
    name: 'listLeadsOfPerson',
    summary: "Show a person's status in each campaign",
    description: `Lists their latest ${MOST_SHOWN} leads that have begun, and then their latest ${MOST_SHOWN} queued leads.`,
    params: personParams,
    data: z.object({
      leads: z.array(
        campaignLeadSchema.extend({
          campaign: z.object({ id: z.string(), name: z.string().nullable(), status: z.enum(JOB_STATUSES) }),
          step: stepSchema.nullable().describe('The current step, or the last step if the lead has ended.'),
        }),
      ),
      withColleagues: z
        .object({ open: z.number(), ended: z.number() })
        .describe('The number of their leads on accounts that this key cannot access.'),
      doNotContact: z.boolean().describe('Whether they or their company are on the do-not-contact list.'),
    }),
    async handle({ store, tenant, reach, params }) {
      const { db } = store;
      const person = await found(
        findPerson(db, tenant.id, personRefOf(params.id)),
        'stored person',
        '/api/people',
      );
      const leads = [];
      // In this order, a row that is taken between the two reads is not missed.
      const untaken = await findQueuedRows(db, person.id);
      const all = await findLeadsOfPerson(db, person.id);
      const queued = untaken.filter(({ campaignId }) => !all.some((lead) => lead.campaignId === campaignId));
      const campaignIds = await findJobsInReach(
        db,
        reach,
        [...queued, ...all].map(({ campaignId }) => campaignId),
      );
      // A lead that was skipped has no account, and goes by its campaign.
      const own = all.filter((lead) => isInReach(reach, lead) || campaignIds.has(lead.campaignId));
      const others = all.filter((lead) => !own.includes(lead));
      const open = others.filter(({ endedAt }) => !endedAt).length;
      for (const { id, campaignId } of own.slice(0, MOST_SHOWN)) {
        const [campaign, { rows }] = [
          await getJob(db, campaignId),
          await listCampaignLeads(db, { campaignId, id }, { limit: 1 }),
        ];
        for (const lead of await presentLeadsNow(store, campaign, rows))
          leads.push({ ...lead, campaign, step: stepOf(lead, inputOf(campaign, 'outreach')) });
      }
      const ownQueued = queued.filter(({ campaignId }) => campaignIds.has(campaignId));
      for (const { campaignId, row } of ownQueued.slice(0, MOST_SHOWN)) {
        const campaign = await getJob(db, campaignId);
        leads.push({ ...presentQueued(campaign, row), campaign, step: null });
      }
      return {
        leads,
        withColleagues: { open: open + queued.length - ownQueued.length, ended: others.length - open },
        doNotContact: (await findBanned(db, tenant.id, [person.id])).size > 0,
      };
    },
  }),
  route({
    method: 'POST',
    path: '/people/:id/stop',
    name: 'stopPerson',
    needs: 'write_with_approval',
    summary: 'Stop a person in all their current campaigns',
    description: 'A later campaign can still approach them. To prevent that, use the do-not-contact list.',
    params: personParams,
    body: z.strictObject({
      withdraw: z
        .boolean()
        .default(false)
        .describe('Withdraws their pending invitations now, instead of at `withdrawAfter`.'),
    }),
    data: z.object({
      personId: z.string(),
      stopped: z.number().describe('The leads that this call stopped, including queued ones.'),
      withdrawals: z.array(actionSchema).describe('One for each account that had a pending invitation.'),
    }),
    async handle(call) {
      const { store, tenant, params, body } = call;
      const { id: personId } = await found(
        findPerson(store.db, tenant.id, personRefOf(params.id)),
        'stored person',
        '/api/people',
      );
      const { stopped, jobIds } = await store.transact((tx) => stopPerson(tx, personId));
      // An invitation may be on its way, and can only be withdrawn once it is stored.
      for (const jobId of jobIds) await letStepEnd(store, jobId);
      const actions = body.withdraw ? await store.transact((tx) => withdrawFrom(call, tx, personId)) : [];
      return { personId, stopped, withdrawals: await presentActions(call, actions) };
    },
  }),
];
