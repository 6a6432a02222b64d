import { z } from 'zod';
import { leadSchema } from '../domain/lead.js';
import { LEAD_STATUSES, type OutreachSettings, timelineEntrySchema } from '../domain/outreach/outreach.js';
import { placesOf } from '../domain/outreach/sequence.js';
import { findJobs, type Job, progressOf } from '../store/jobs.js';
import type { ListedLead } from '../store/lists.js';
import { getOutreach, getSenders } from '../store/outreaches.js';
import { findPeopleOf } from '../store/people.js';
import type { Prospect } from '../store/prospects.js';
import type { Call } from './http/route.js';
import { timestamp } from './http/schemas.js';
import { progressSchema } from './job-control.js';
import { presentLead } from './routes/lists.js';

export const campaignLeadSchema = leadSchema.extend({
  status: z.enum(['queued', ...LEAD_STATUSES]),
  reason: z.string().nullable(),
  message: z.string().nullable(),
  sender: z.string().nullable(),
  workflowId: z.string().nullable(),
  nextStep: z.object({ id: z.string(), type: z.string() }).nullable(),
  waiting: progressSchema.shape.waiting,
  invitedAt: timestamp.nullable(),
  acceptedAt: timestamp.nullable(),
  repliedAt: timestamp.nullable(),
  endedAt: timestamp.nullable(),
  timeline: z.array(timelineEntrySchema),
});
export type CampaignLead = z.infer<typeof campaignLeadSchema>;

export async function presentProspects(
  { store: { db } }: Call,
  campaign: Job,
  prospects: readonly Prospect[],
): Promise<CampaignLead[]> {
  const places = placesOf((campaign.input as OutreachSettings).steps);
  const senders = await getSenders(db, await getOutreach(db, campaign.id));
  const jobs = new Map(
    (
      await findJobs(
        db,
        prospects.flatMap(({ jobId }) => jobId ?? []),
      )
    ).map((job) => [job.id, job]),
  );
  const people = await findPeopleOf(db, 'prospects', prospects);
  return prospects.flatMap((prospect) => {
    const person = people.get(prospect.id);
    if (!person) return [];
    const { createdAt, acceptedAt, repliedAt, endedAt } = prospect;
    const [job, place] = [
      jobs.get(prospect.jobId ?? ''),
      endedAt ? undefined : places.get(prospect.stepId ?? ''),
    ];
    const moments = Object.entries({
      began: job && createdAt,
      accepted: acceptedAt,
      replied: repliedAt,
    }).flatMap(([what, at]) => (at ? { what, at: at.toISOString() } : []));
    return {
      ...prospect,
      ...presentLead(person.id, prospect.lead, person),
      sender: senders.find(({ id }) => id === prospect.accountId)?.userId ?? null,
      workflowId: job?.workflowId ?? null,
      nextStep: place ? { id: place.id, type: place.step.type } : null,
      waiting: job && !endedAt ? progressOf(campaign.status === 'paused' ? campaign : job).waiting : null,
      timeline: [...moments, ...prospect.timeline].sort((first, second) => first.at.localeCompare(second.at)),
    };
  });
}

export function presentQueued({ personId, lead, person }: ListedLead): CampaignLead {
  const unset = {
    reason: null,
    message: null,
    sender: null,
    workflowId: null,
    nextStep: null,
    invitedAt: null,
    acceptedAt: null,
    repliedAt: null,
    endedAt: null,
  };
  return {
    ...presentLead(personId, lead, person),
    ...unset,
    status: 'queued',
    waiting: { reason: 'queue', until: null, message: 'Waits in the list until a sender has room' },
    timeline: [],
  };
}
