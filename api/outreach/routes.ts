import { z } from 'zod';
import { checkCrawl, newCrawlSchema } from '../../core/crawl/request.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { hasEnded } from '../../core/jobs/job.js';
import type { Job } from '../../core/jobs/store/jobs.js';
import { assumptionsSchema } from '../../core/outreach/forecast/assumptions.js';
import { correctionsSchema, preview, previewQuery, previewSchema } from '../../core/outreach/preview.js';
import { placesOf } from '../../core/outreach/sequence.js';
import { getOutreach, getSenders } from '../../core/outreach/store/campaigns.js';
import {
  funnelBySender,
  funnelByTime,
  funnelByVariant,
  funnelOfInMail,
  leadsByStep,
} from '../../core/outreach/store/funnel.js';
import { resultsByText } from '../../core/outreach/variant-results.js';
import { localTime, timeZoneSchema } from '../../core/pacing/calendar.js';
import { readAgendas } from '../../core/progress/agendas.js';
import { previewCrawl } from '../../core/progress/crawl-preview.js';
import { compareVariants, comparisonSchema } from '../../core/reports/variants.js';
import { getCampaign } from '../campaigns/campaign.js';
import { type Call, route } from '../http/route.js';
import { idParams, nameSchema } from '../http/schemas.js';
import { checkOutreach, newOutreachSchema } from './campaign.js';

const rate = z.number().nullable();
const stages = { invited: z.number(), accepted: z.number(), messaged: z.number(), replied: z.number() };
const rates = {
  acceptanceRate: rate,
  replyRate: rate.describe('The share of invited or messaged leads who replied.'),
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
      position: z.string().nullable().describe('Such as `2` or `2.true.1`. Null for a removed step.'),
      removed: z.boolean(),
    }),
  ),
  byVariant: z.array(
    z.object({
      stepId: z.string(),
      variant: z.string(),
      text: z
        .string()
        .nullable()
        .describe('Its template. Null for a text that has since been rewritten or removed.'),
      sent: z.number(),
      accepted: z.number(),
      replied: z.number(),
      ...rates,
    }),
  ),
  inmail: z
    .object({
      free: z.number(),
      paid: z.number(),
      unreached: z.number().describe('Leads to whom no InMail could be sent.'),
      creditsSpent: z.number().describe('Includes InMails that may have been sent.'),
      maxCredits: z.number(),
    })
    .meta({ title: 'InMailResults' })
    .nullable()
    .describe('Null if the campaign has never had an InMail step. InMails also count as `messaged`.'),
  byDay: z
    .array(z.object({ date: z.string(), ...stages }))
    .describe(
      'Each stage counts on the day when it happened on LinkedIn. An invitation that was already pending counts on the day when the campaign found it.',
    ),
  timeZone: z.string().describe('The time zone of `byDay`.'),
});

export async function getOutreachCampaign(call: Call, id: string): Promise<Job> {
  const job = await getCampaign(call, id);
  if (job.kind === 'outreach') return job;
  throw new AndanteError(
    'conflict',
    'This campaign is a crawl, which has no sequence.',
    forPrograms(
      'Its people are at GET /api/campaigns/{id}/people, and PATCH /api/campaigns/{id} changes its rules.',
    ),
  );
}

/** A completed campaign can run again. One that was cancelled or has failed cannot. */
export function assertCanRunAgain(campaign: Job): void {
  if (hasEnded(campaign) && campaign.status !== 'completed')
    throw new AndanteError(
      'conflict',
      `The campaign has ended: its status is ${campaign.status}.`,
      'Duplicate it, and start the copy.',
    );
}

export function assertOpen(campaign: Job): void {
  assertCanRunAgain(campaign);
  if (hasEnded(campaign))
    throw new AndanteError(
      'conflict',
      'The campaign has completed, and has no active leads.',
      'To run it again, add leads to it, or resume or retry a lead that has ended.',
    );
}

async function funnelOf(
  { store: { db } }: Call,
  job: Job,
  timeZone: string | undefined,
): Promise<z.infer<typeof funnelSchema>> {
  const [senders, variants, here, moves] = await Promise.all([
    funnelBySender(db, job.id),
    funnelByVariant(db, job.id),
    leadsByStep(db, job.id),
    funnelByTime(db, job.id),
  ]);
  const outreach = await getOutreach(db, job.id);
  const zone = timeZone ?? (await getSenders(db, outreach))[0]?.timeZone ?? 'UTC';
  const { steps, removedSteps, maxInMailCredits: maxCredits } = inputOf(job, 'outreach');
  const everyStep = [
    ...[...placesOf(steps).values()].map(({ id, position, step }) => ({ id, position, type: step.type })),
    ...removedSteps.map((step) => ({ ...step, position: null })),
  ];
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
    byStep: everyStep
      .map(({ id, type, position }) => ({
        stepId: id,
        type,
        position,
        removed: position === null,
        done: variants.reduce((total, row) => total + (row.stepId === id ? row.done : 0), 0),
        here: here.find(({ stepId }) => stepId === id)?.count ?? 0,
      }))
      .filter(({ removed, done }) => !removed || done > 0),
    byVariant: resultsByText(placesOf(steps), variants).map(({ done, ...row }) => ({
      ...row,
      sent: done,
      acceptanceRate:
        everyStep.find(({ id }) => id === row.stepId)?.type === 'invite' ? share(row.accepted, done) : null,
      replyRate: share(row.replied, done),
    })),
    inmail: everyStep.some(({ type }) => type === 'inmail')
      ? { ...(await funnelOfInMail(db, job.id)), creditsSpent: outreach.creditsSpent, maxCredits }
      : null,
    byDay: [...days].map(([date, counts]) => ({ date, ...counts })),
    timeZone: zone,
  };
}

const previewFields = {
  name: nameSchema.default('Preview'),
  draft: z.boolean().optional().describe('Ignored, so that one body serves both routes.'),
};

export const outreachRoutes = [
  route({
    method: 'POST',
    path: '/campaigns/preview',
    name: 'previewCampaign',
    needs: 'read_stored',
    summary:
      "Show a campaign's forecast, and for outreach its texts and skipped leads. Nothing is sent or stored.",
    headers: ['X-User-Id'],
    query: previewQuery,
    body: z.discriminatedUnion('type', [
      newOutreachSchema.extend({
        ...previewFields,
        assume: assumptionsSchema.prefault({}),
        corrections: correctionsSchema,
      }),
      newCrawlSchema.extend(previewFields),
    ]),
    data: previewSchema,
    async handle(call) {
      const { store, query } = call;
      const { draft: _draft, ...body } = call.body;
      if (body.type === 'crawl') {
        const account = await call.account();
        return previewCrawl(store, account.id, checkCrawl(account, body, store.clock.now()));
      }
      const { assume: assumptions, corrections, ...campaign } = body;
      const outreach = await checkOutreach(call, campaign);
      const agendas = await readAgendas(
        store.db,
        outreach.senders.map(({ id }) => id),
        store.clock.now(),
      );
      return preview(store, { ...outreach, corrections }, { assumptions, agendas }, query);
    },
  }),
  route({
    method: 'GET',
    path: '/campaigns/:id/funnel',
    name: 'getFunnel',
    summary: "Show an outreach campaign's results in total, and by sender, step, variant and day",
    params: idParams,
    query: z.strictObject({
      timeZone: timeZoneSchema
        .optional()
        .describe("The time zone of `byDay`. The default is the first sender's."),
    }),
    data: z.object({ funnel: funnelSchema.extend({ comparisons: z.array(comparisonSchema) }) }),
    async handle(call) {
      const funnel = await funnelOf(
        call,
        await getOutreachCampaign(call, call.params.id),
        call.query.timeZone,
      );
      const comparisons = compareVariants(funnel.byVariant.filter(({ text }) => text !== null));
      return { funnel: { ...funnel, comparisons } };
    },
  }),
];
