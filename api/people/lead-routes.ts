import { z } from 'zod';
import { inputOf } from '../../core/jobs/inputs.js';
import { JOB_STATUSES } from '../../core/jobs/job.js';
import { getJob } from '../../core/jobs/store/jobs.js';
import { type CampaignLead, campaignLeadSchema, presentLeadsNow } from '../../core/outreach/campaign-lead.js';
import type { OutreachSettings } from '../../core/outreach/outreach.js';
import { placesOf } from '../../core/outreach/sequence.js';
import { findLeadsOfPerson, listCampaignLeads } from '../../core/outreach/store/leads.js';
import { findBanned } from '../../core/people/do-not-contact.js';
import { findPerson } from '../../core/people/store/people.js';
import { findJobsInReach, isInReach } from '../../core/tenants/store/reach.js';
import { route } from '../http/route.js';
import { found, personRefOf } from '../http/schemas.js';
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

export const personLeadRoutes = [
  route({
    method: 'GET',
    path: '/people/:id/leads',
    name: 'listLeadsOfPerson',
    summary: `Show where a person stands in each campaign that has taken them up, the latest ${MOST_SHOWN}`,
    params: personParams,
    data: z.object({
      leads: z.array(
        campaignLeadSchema.extend({
          campaign: z.object({ id: z.string(), name: z.string().nullable(), status: z.enum(JOB_STATUSES) }),
          step: stepSchema
            .nullable()
            .describe('The one that it stands on or, once it has ended, the last that it took.'),
        }),
      ),
      withColleagues: z
        .object({ open: z.number(), ended: z.number() })
        .describe('How many more leads they have, with accounts that this key does not have.'),
      doNotContact: z.boolean().describe('Whether they or their company are on that list.'),
    }),
    async handle({ store, tenant, reach, params }) {
      const { db } = store;
      const person = await found(
        findPerson(db, tenant.id, personRefOf(params.id)),
        'stored person',
        '/api/people',
      );
      const leads = [];
      const all = await findLeadsOfPerson(db, person.id);
      const campaignIds = await findJobsInReach(
        db,
        reach,
        all.map(({ campaignId }) => campaignId),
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
      return {
        leads,
        withColleagues: { open, ended: others.length - open },
        doNotContact: (await findBanned(db, tenant.id, [person.id])).size > 0,
      };
    },
  }),
];
