import { z } from 'zod';
import { inputOf } from '../jobs/inputs.js';
import { progressSchema } from '../jobs/progress-schema.js';
import { progressOf } from '../jobs/status.js';
import type { Job } from '../jobs/store/jobs.js';
import { explain, type Waiting } from '../jobs/waiting.js';
import { leadSchema } from '../lists/lead.js';
import { presentLead } from '../lists/present-lead.js';
import type { ListedLead } from '../lists/store/lists.js';
import { findPeopleOf } from '../people/store/people.js';
import { findProfiles } from '../people/store/profiles.js';
import { withPresentWaits } from '../queue/waits.js';
import { timestamp } from '../schemas.js';
import type { Db } from '../store/database.js';
import type { Store } from '../store/store.js';
import { believedFacts } from '../wording/believed.js';
import { trustedSource } from '../wording/values.js';
import { hasReachedEnd } from './lead-ending.js';
import { LEAD_STATUSES } from './outreach.js';
import { placesOf } from './sequence.js';
import { getSenders } from './store/campaigns.js';
import type { LeadWithJob } from './store/leads.js';
import { findLastReplies } from './store/replies.js';
import { momentSchema, timelinesOf } from './timeline.js';

export const campaignLeadSchema = leadSchema
  .extend({
    leadId: z.string().nullable().describe('The id that its events use. Null while the lead is queued.'),
    revision: z.number().describe('The revision of the last event that reported its state, or 0.'),
    status: z.enum(['queued', ...LEAD_STATUSES]),
    reason: z.string().nullable().describe('A code for why it is held, or was stopped, skipped or failed.'),
    message: z.string().nullable().describe('The reason as a sentence.'),
    lacks: z
      .array(z.string())
      .describe('If it is held for a missing value, the variables to send when you retry it.'),
    sender: z.string().nullable(),
    workflowId: z.string().nullable(),
    nextStep: z.object({ id: z.string(), type: z.string() }).nullable(),
    stepAfterWait: z
      .string()
      .nullable()
      .describe('If its next step is a wait, the type of the step after that.'),
    hasStepsLeft: z
      .boolean()
      .describe('False once it has reached the end of its sequence, so that it cannot be resumed.'),
    waiting: progressSchema.shape.waiting,
    invitedAt: timestamp
      .nullable()
      .describe('When the invitation was sent, even if it was already pending when the campaign found it.'),
    acceptedAt: timestamp
      .nullable()
      .describe(
        "When they accepted the invitation. Until Andante has read LinkedIn's own time, it is when Andante first saw the connection.",
      ),
    repliedAt: timestamp
      .nullable()
      .describe('When they sent their first reply. An away message is not a reply.'),
    lastReply: z
      .string()
      .nullable()
      .describe('If a reply has ended it, the last message that they wrote to its sender.'),
    endedAt: timestamp.nullable().describe('When Andante ended its sequence.'),
    withdrawAt: timestamp
      .nullable()
      .describe('If it ended early, the time from which its pending invitation can be withdrawn.'),
    timeline: z.array(momentSchema),
  })
  .meta({ title: 'CampaignLead' });
export type CampaignLead = z.infer<typeof campaignLeadSchema>;

/** The owner's change reaches the lead at once and its job a moment later, so the lead says whether it is held. */
function waitingOf(campaign: Job, { job, status, reason, endedAt }: LeadWithJob): Waiting | null {
  if (!job || endedAt) return null;
  if (job.status === 'running' && (campaign.status === 'paused' || campaign.status === 'draft'))
    return progressOf(campaign).waiting;
  const { waiting } = progressOf(job);
  const saysHeld = waiting?.reason === 'held' || waiting?.reason === 'away';
  if (saysHeld === (status === 'held')) return waiting;
  return saysHeld ? null : explain({ reason: reason === 'away' ? reason : 'held', until: null });
}

export async function presentCampaignLeads(
  db: Db,
  campaign: Job,
  leads: readonly LeadWithJob[],
): Promise<CampaignLead[]> {
  const { steps, trust } = inputOf(campaign, 'outreach');
  const places = placesOf(steps);
  const senders = await getSenders(db, { senderIds: leads.flatMap(({ accountId }) => accountId ?? []) });
  const people = await findPeopleOf(db, 'campaignLeads', leads);
  const believingLinkedIn = leads.filter(({ facts }) =>
    (['name', 'job'] as const).some((subject) => trustedSource({ facts, trust }, subject) === 'linkedin'),
  );
  const profiles = await findProfiles(
    db,
    believingLinkedIn.map(({ personId }) => personId),
  );
  const timelines = await timelinesOf(db, leads);
  const replies = await findLastReplies(
    db,
    leads.flatMap(({ id, status, reason }) => (status === 'replied' || reason === 'has_replied' ? id : [])),
  );
  return leads.flatMap((lead) => {
    const person = people.get(lead.id);
    if (!person) return [];
    const { job, endedAt } = lead;
    const place = endedAt ? undefined : places.get(lead.stepId ?? '');
    const profile = profiles.get(lead.personId);
    const facts = profile ? believedFacts({ facts: lead.facts, person, profile, trust }) : lead.facts;
    return {
      ...lead,
      ...presentLead(person.id, facts, person),
      leadId: lead.id,
      withdrawAt: lead.acceptedAt || lead.repliedAt ? null : lead.withdrawAt,
      sender: senders.find(({ id }) => id === lead.accountId)?.userId ?? null,
      workflowId: job?.workflowId ?? null,
      nextStep: place ? { id: place.id, type: place.step.type } : null,
      stepAfterWait: (place?.step.type === 'wait' && places.get(place.next ?? '')?.step.type) || null,
      lacks: lead.reason === 'missing_value' || lead.reason === 'mentions_erased' ? lead.lacks : [],
      hasStepsLeft: !hasReachedEnd(lead),
      waiting: waitingOf(campaign, lead),
      lastReply: replies.get(lead.id) ?? null,
      timeline: timelines.get(lead.id) ?? [],
    };
  });
}

/** The same, with the present reason and expected time of each lead that is in its sender's queue. */
export async function presentLeadsNow(
  store: Store,
  campaign: Job,
  leads: readonly LeadWithJob[],
): Promise<CampaignLead[]> {
  const jobs = await withPresentWaits(
    store,
    leads.flatMap(({ job }) => job ?? []),
  );
  const byId = new Map(jobs.map((job) => [job.id, job]));
  return presentCampaignLeads(
    store.db,
    campaign,
    leads.map((lead) => ({ ...lead, job: byId.get(lead.jobId ?? '') })),
  );
}

export function presentQueued(campaign: Job, { personId, facts, person }: ListedLead): CampaignLead {
  const unset = {
    reason: null,
    message: null,
    sender: null,
    workflowId: null,
    nextStep: null,
    stepAfterWait: null,
    invitedAt: null,
    acceptedAt: null,
    repliedAt: null,
    lastReply: null,
    endedAt: null,
    leadId: null,
    withdrawAt: null,
  };
  return {
    ...presentLead(personId, facts, person),
    ...unset,
    status: 'queued',
    revision: 0,
    lacks: [],
    hasStepsLeft: true,
    waiting:
      campaign.status === 'draft' || campaign.waiting?.reason === 'start_time'
        ? campaign.waiting
        : { reason: 'queue', until: null, message: 'Waits in the list until a sender has room' },
    timeline: [],
  };
}
