import { z } from 'zod';
import type { Account } from '../accounts/store/accounts.js';
import { leadSchema } from '../lists/lead.js';
import { presentLead } from '../lists/present-lead.js';
import { listLeads } from '../lists/store/lists.js';
import { findTies } from '../people/store/contacts.js';
import { findProfile } from '../people/store/profiles.js';
import { nextCursor } from '../schemas.js';
import type { PageQuery } from '../store/paging.js';
import type { Store } from '../store/store.js';
import { valuesOf } from '../wording/values.js';
import { addresseeOf, compose, type Writing } from './compose.js';
import type { NewOutreach } from './create.js';
import { type Assumptions, forecast, forecastSchema } from './forecast.js';
import type { Approach } from './obstacles.js';
import { findObstacles } from './obstacles.js';
import { LEAD_REASONS, type LeadReason } from './outreach.js';
import { fieldHolds, hasStep, type Place, placesOf } from './sequence.js';
import { readSenderLoad } from './store/sender-load.js';

const why = z.object({ reason: z.string(), message: z.string() });
const textSchema = z.object({
  stepId: z.string(),
  type: z.string(),
  variant: z.string().nullable(),
  text: z.string().nullable(),
  held: why.nullable(),
  cleaned: z
    .array(z.object({ variable: z.string(), from: z.string(), to: z.string().nullable() }))
    .describe('The values that were cleaned for this text. `to` is null for one that is no value.'),
});

export const previewSchema = z.object({
  leads: z.array(leadSchema.extend({ skipped: why.nullable(), texts: z.array(textSchema) })),
  nextCursor,
  total: z.number(),
  skipped: z.record(z.string(), z.number()).describe('Of the whole list, by reason.'),
  forecast: forecastSchema.extend({ assumptions: z.array(z.string()) }),
});
type Preview = z.infer<typeof previewSchema>;

const BATCH = 2000;

/** The texts on every path that a lead with these values could take. */
function textsFor(places: ReadonlyMap<string, Place>, writing: Writing): z.infer<typeof textSchema>[] {
  const reachable = new Set<string | null>([...places.keys()].slice(0, 1));
  return [...places.values()].flatMap((place) => {
    const { id, step, next, otherwise } = place;
    if (!reachable.has(id)) return [];
    const holds =
      step.type === 'branch' && typeof step.if === 'object' ? fieldHolds(step.if, writing.values) : undefined;
    if (holds !== false) reachable.add(next);
    if (holds !== true) reachable.add(otherwise);
    const { result, variant, cleaned } = compose(writing, place);
    const shown = { stepId: id, type: step.type, variant, cleaned };
    if ('reason' in result) return { ...shown, text: null, held: result };
    return result.text === null ? [] : { ...shown, text: result.text, held: null };
  });
}

async function surveyList(
  { db }: Store,
  { list, settings }: NewOutreach,
  approach: Approach,
): Promise<{
  skipped: Preview['skipped'];
  leads: number;
  connected: number;
  fieldShares: Map<string, number>;
}> {
  const survey = {
    skipped: {} as Preview['skipped'],
    leads: 0,
    connected: 0,
    fieldShares: new Map<string, number>(),
  };
  const tests = [...placesOf(settings.steps).values()].flatMap(({ id, step }) =>
    step.type === 'branch' && typeof step.if === 'object' ? { id, test: step.if } : [],
  );
  for (let cursor: string | null = '0'; cursor; ) {
    const page = await listLeads(db, list.id, { limit: BATCH, cursor: Number(cursor) });
    const personIds = page.rows.map(({ personId }) => personId);
    const [obstacles, ties] = await Promise.all([
      findObstacles(db, approach, page.rows),
      findTies(db, approach.senderIds, personIds),
    ]);
    for (const reason of obstacles.values()) survey.skipped[reason] = (survey.skipped[reason] ?? 0) + 1;
    for (const { personId, facts, person } of page.rows.filter((row) => !obstacles.has(row.personId))) {
      survey.leads++;
      survey.connected += Number(ties.get(personId)?.connected ?? false);
      if (tests.length === 0) continue;
      const values = valuesOf(addresseeOf(settings, { facts, person, profile: undefined }), '');
      for (const { id, test } of tests)
        survey.fieldShares.set(id, (survey.fieldShares.get(id) ?? 0) + Number(fieldHolds(test, values)));
    }
    cursor = page.nextCursor;
  }
  for (const [id, count] of survey.fieldShares) survey.fieldShares.set(id, count / survey.leads);
  return survey;
}

function describeAssumptions(
  { acceptanceRate, daysToAccept, replyRate }: Assumptions,
  rivals: number,
): string[] {
  return [
    `${Math.round(acceptanceRate * 100)}% of invitations are accepted, after ${daysToAccept} days, and ${Math.round(replyRate * 100)}% of messages get a reply.`,
    "Each lead costs one profile read, and the senders' pace, with warm-up and days off, stays as it is set now.",
    rivals > 0
      ? 'Other running campaigns take an equal share of the budget until their own work is done.'
      : 'No other campaign uses these senders.',
    'A paused sender stays paused. Nothing else is paused, held or kept waiting for approval, no session expires, and LinkedIn sets no limit of its own.',
    'Texts use what is stored now. A profile that is still to be read may fill in a missing value, or show a name or company that holds its lead.',
  ];
}

/** Sends nothing and stores nothing. */
export async function preview(
  store: Store,
  outreach: NewOutreach,
  assumptions: Assumptions,
  page: PageQuery,
): Promise<Preview> {
  const { db } = store;
  const { list, senders, settings } = outreach;
  const now = store.clock.now();
  const approach = {
    tenantId: list.tenantId,
    campaignId: null,
    senderIds: senders.map(({ id }) => id),
    settings,
    now: new Date(now),
  };
  const { skipped, leads, connected, fieldShares } = await surveyList(store, outreach, approach);
  const loads = await Promise.all(senders.map((sender) => readSenderLoad(db, sender, now, null)));
  const connectedShare = hasStep(settings.steps, 'invite') ? connected / (leads || 1) : 1;

  const { rows, nextCursor } = await listLeads(db, list.id, page);
  const obstacles = await findObstacles(db, approach, rows);
  const [places, sender] = [placesOf(settings.steps), senders[0] as Account];
  const shown: Preview['leads'] = [];
  for (const row of rows) {
    const reason: LeadReason | undefined = obstacles.get(row.personId);
    const addressee = addresseeOf(settings, {
      ...row,
      profile: (await findProfile(db, row.personId))?.profile,
    });
    const writing = {
      addressee,
      values: valuesOf(addressee, sender.name),
      leadSeq: row.seq,
      settings,
      sender,
    };
    shown.push({
      ...presentLead(row.personId, row.facts, row.person),
      skipped: reason ? { reason, message: LEAD_REASONS[reason] } : null,
      texts: reason ? [] : textsFor(places, writing),
    });
  }
  return {
    leads: shown,
    nextCursor,
    total: list.size,
    skipped,
    forecast: {
      ...forecast({ settings, senders: loads, assumptions, leads, connectedShare, fieldShares, now }),
      assumptions: describeAssumptions(assumptions, loads.flatMap(({ rivals }) => rivals).length),
    },
  };
}
