import { z } from 'zod';
import { AndanteError } from '../../core/errors.js';
import { hasEnded } from '../../core/jobs/job.js';
import { type Job, lockJob, updateJob } from '../../core/jobs/store/jobs.js';
import { wakeJob } from '../../core/jobs/wake.js';
import { assumptionsSchema } from '../../core/outreach/forecast.js';
import {
  checkSameShape,
  checkSequence,
  editedSettings,
  type OutreachSettings,
  outreachSettingsSchema,
} from '../../core/outreach/outreach.js';
import { preview, previewSchema } from '../../core/outreach/preview.js';
import { placesOf } from '../../core/outreach/sequence.js';
import { getOutreach, getSenders, updateOutreach } from '../../core/outreach/store/campaigns.js';
import {
  funnelBySender,
  funnelByTime,
  funnelByVariant,
  leadsByStep,
} from '../../core/outreach/store/funnel.js';
import { wakeLeadsOf } from '../../core/outreach/wake-leads.js';
import { localTime } from '../../core/pacing/calendar.js';
import { compareVariants, comparisonSchema } from '../../core/reports/variants.js';
import { pageQuery } from '../../core/schemas.js';
import { campaignSchema, getCampaign, presentCampaign } from '../campaigns/campaign.js';
import { assertHoursMeet } from '../crawl/campaign.js';
import { type Call, route } from '../http/route.js';
import { idParams, nameSchema } from '../http/schemas.js';
import { getList } from '../lists/routes.js';
import { checkOutreach, newOutreachSchema } from './campaign.js';

const rate = z.number().nullable();
const stages = { invited: z.number(), accepted: z.number(), messaged: z.number(), replied: z.number() };
const rates = {
  acceptanceRate: rate,
  replyRate: rate.describe('Of the leads who were invited or messaged.'),
};
const share = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);

const funnelSchema = z.object({
  total: z.object({ leads: z.number(), ...stages, ...rates }),
  bySender: z.array(z.object({ userId: z.string(), leads: z.number(), ...stages, ...rates })),
  byStep: z.array(
    z.object({
      stepId: z.string(),
      type: z.string(),
      done: z.number(),
      here: z.number().describe('Leads at this step now.'),
    }),
  ),
  byVariant: z.array(
    z.object({
      stepId: z.string(),
      variant: z.string(),
      sent: z.number(),
      accepted: z.number(),
      replied: z.number(),
      ...rates,
    }),
  ),
  byDay: z.array(z.object({ date: z.string(), ...stages })).describe("In the first sender's time zone."),
});

const { shape } = outreachSettingsSchema;
const editSchema = z
  .strictObject({
    name: nameSchema,
    steps: shape.steps,
    withdrawAfter: shape.withdrawAfter.unwrap(),
    acceptanceFloor: shape.acceptanceFloor.unwrap(),
    keepOpen: z.boolean(),
    trust: shape.trust.unwrap(),
    pace: shape.pace.unwrap(),
  })
  .partial();

export async function getOutreachCampaign(call: Call, id: string): Promise<Job> {
  const job = await getCampaign(call, id);
  if (job.kind === 'outreach') return job;
  throw new AndanteError(
    'conflict',
    'This campaign is a crawl, which has no sequence.',
    'Its people are at GET /api/campaigns/{id}/people.',
  );
}

export function assertOpen(campaign: Job): void {
  if (hasEnded(campaign))
    throw new AndanteError(
      'conflict',
      `The campaign has ended: its status is ${campaign.status}.`,
      'Start a new one. With `keepOpen` it waits for more leads.',
    );
}

async function funnelOf({ store: { db } }: Call, job: Job): Promise<z.infer<typeof funnelSchema>> {
  const [senders, variants, here, moves] = await Promise.all([
    funnelBySender(db, job.id),
    funnelByVariant(db, job.id),
    leadsByStep(db, job.id),
    funnelByTime(db, job.id),
  ]);
  const zone = (await getSenders(db, await getOutreach(db, job.id)))[0]?.timeZone ?? 'UTC';
  const places = placesOf((job.input as OutreachSettings).steps);
  const withRates = <T extends Record<keyof typeof stages, number> & { contacted: number }>(
    row: T,
  ): T & Record<keyof typeof rates, number | null> => ({
    ...row,
    acceptanceRate: share(row.accepted, row.invited),
    replyRate: share(row.replied, row.contacted),
  });
  const sum = (name: keyof typeof stages | 'contacted'): number =>
    senders.reduce((total, row) => total + row[name], 0);
  const days = new Map<string, Record<keyof typeof stages, number>>();
  for (const { what, at, count } of moves) {
    const date = localTime(at.getTime(), zone).toISODate() ?? '';
    const day = days.get(date) ?? { invited: 0, accepted: 0, messaged: 0, replied: 0 };
    days.set(date, { ...day, [what]: day[what] + count });
  }
  return {
    total: withRates({
      leads: job.total,
      contacted: sum('contacted'),
      invited: sum('invited'),
      accepted: sum('accepted'),
      messaged: sum('messaged'),
      replied: sum('replied'),
    }),
    bySender: senders.map(withRates),
    byStep: [...places.values()].map(({ id, step }) => ({
      stepId: id,
      type: step.type,
      done: variants.reduce((total, row) => total + (row.stepId === id ? row.done : 0), 0),
      here: here.find(({ stepId }) => stepId === id)?.count ?? 0,
    })),
    byVariant: variants.flatMap(({ variant, done, ...row }) =>
      variant === null
        ? []
        : {
            ...row,
            variant,
            sent: done,
            acceptanceRate: places.get(row.stepId)?.step.type === 'invite' ? share(row.accepted, done) : null,
            replyRate: share(row.replied, done),
          },
    ),
    byDay: [...days].map(([date, counts]) => ({ date, ...counts })),
  };
}

export const outreachRoutes = [
  route({
    method: 'POST',
    path: '/campaigns/preview',
    name: 'previewCampaign',
    needs: 'read_stored',
    summary: "Show an outreach campaign's texts, skipped leads and forecast. Nothing is sent or stored.",
    headers: ['X-User-Id'],
    query: pageQuery,
    body: newOutreachSchema.extend({
      name: nameSchema.default('Preview'),
      assume: assumptionsSchema.prefault({}),
    }),
    data: previewSchema,
    async handle(call) {
      const { assume, ...campaign } = call.body;
      return preview(call.store, await checkOutreach(call, campaign), assume, call.query);
    },
  }),
  route({
    method: 'PATCH',
    path: '/campaigns/:id',
    name: 'editCampaign',
    summary: "Change an outreach campaign's texts, waits, trust or brakes",
    description: 'Every lead keeps its place. A text that has been approved stays as it is.',
    params: idParams,
    body: editSchema,
    data: z.object({ campaign: campaignSchema }),
    async handle(call) {
      const {
        store,
        body: { name, ...change },
      } = call;
      const { id } = await getOutreachCampaign(call, call.params.id);
      const outreach = await getOutreach(store.db, id);
      const [list, senders] = [await getList(call, outreach.listId), await getSenders(store.db, outreach)];
      const edited = await store.transact(async (tx) => {
        const job = await lockJob(tx, id);
        const before = job.input as OutreachSettings;
        const settings = editedSettings(before, change);
        assertOpen(job);
        checkSameShape(before.steps, settings.steps);
        checkSequence(settings, list.fields, senders);
        for (const sender of senders) assertHoursMeet(sender, settings.pace, tx.now.getTime());
        updateJob(tx, job, { name, input: JSON.stringify(settings) });
        await updateOutreach(tx, outreach, { forecastAt: null });
        if (change.steps || change.withdrawAfter || change.pace || change.trust) await wakeLeadsOf(tx, id);
        wakeJob(tx, job);
        return job;
      });
      return { campaign: await presentCampaign(call, edited) };
    },
  }),
  route({
    method: 'GET',
    path: '/campaigns/:id/funnel',
    name: 'getFunnel',
    summary: "Show an outreach campaign's results in all, and by sender, step, variant and day",
    params: idParams,
    data: z.object({ funnel: funnelSchema.extend({ comparisons: z.array(comparisonSchema) }) }),
    async handle(call) {
      const funnel = await funnelOf(call, await getOutreachCampaign(call, call.params.id));
      return { funnel: { ...funnel, comparisons: compareVariants(funnel.byVariant) } };
    },
  }),
];
