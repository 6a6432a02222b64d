import { z } from 'zod';
import type { Account } from '../accounts/store/accounts.js';
import { LONGEST_TEXT, longestNote } from '../actions/action.js';
import { leadSchema } from '../lists/lead.js';
import { presentLead } from '../lists/present-lead.js';
import { type ListedLead, listLeads } from '../lists/store/lists.js';
import { findProfile } from '../people/store/profiles.js';
import { nextCursor } from '../schemas.js';
import type { PageQuery } from '../store/paging.js';
import type { Store } from '../store/store.js';
import type { NewOutreach } from './create.js';
import { type Assumptions, forecast, forecastSchema } from './forecast.js';
import { LEAD_REASONS, type LeadReason } from './outreach.js';
import { fieldHolds, hasStep, type Place, placesOf, variantFor } from './sequence.js';
import { type Approach, findObstacles, findTies } from './store/eligibility.js';
import { readSenderLoad } from './store/sender-load.js';
import { render, type Values, valuesOf } from './template.js';

const why = z.object({ reason: z.string(), message: z.string() });
const textSchema = z.object({
  stepId: z.string(),
  type: z.string(),
  variant: z.string().nullable(),
  text: z.string().nullable(),
  held: why.nullable(),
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
function textsFor(
  places: ReadonlyMap<string, Place>,
  { seq }: ListedLead,
  values: Values,
  sender: Account,
): z.infer<typeof textSchema>[] {
  const reachable = new Set<string | null>([...places.keys()].slice(0, 1));
  return [...places.values()].flatMap((place) => {
    const { id, step, next, otherwise } = place;
    if (!reachable.has(id)) return [];
    const holds =
      step.type === 'branch' && typeof step.if === 'object' ? fieldHolds(step.if, values) : undefined;
    if (holds !== false) reachable.add(next);
    if (holds !== true) reachable.add(otherwise);
    const variant = variantFor(place, String(seq));
    if (!variant) return [];
    const rendered = render(
      variant.text,
      values,
      step.type === 'invite' ? longestNote(sender) : LONGEST_TEXT.send,
    );
    return {
      stepId: id,
      type: step.type,
      variant: variant.name,
      ...('text' in rendered ? { ...rendered, held: null } : { text: null, held: rendered }),
    };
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
      findObstacles(db, approach, personIds),
      findTies(db, approach.senderIds, personIds),
    ]);
    for (const reason of obstacles.values()) survey.skipped[reason] = (survey.skipped[reason] ?? 0) + 1;
    for (const { personId, facts, person } of page.rows.filter((row) => !obstacles.has(row.personId))) {
      survey.leads++;
      survey.connected += Number(ties.get(personId)?.connected ?? false);
      for (const { id, test } of tests)
        survey.fieldShares.set(
          id,
          (survey.fieldShares.get(id) ?? 0) +
            Number(fieldHolds(test, valuesOf(facts, person, undefined, ''))),
        );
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
    "Each lead costs one profile read, and the senders' pace, warm-up included, stays as it is set now.",
    rivals > 0
      ? 'Other running campaigns take an equal share of the budget until their own work is done.'
      : 'No other campaign uses these senders.',
    'Nothing is paused, held or kept waiting for approval, no session expires, and LinkedIn sets no limit of its own.',
    'Texts use what is stored now. A value that is missing here may still be found in the profile.',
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
  const obstacles = await findObstacles(
    db,
    approach,
    rows.map(({ personId }) => personId),
  );
  const [places, sender] = [placesOf(settings.steps), senders[0] as Account];
  const shown: Preview['leads'] = [];
  for (const row of rows) {
    const reason: LeadReason | undefined = obstacles.get(row.personId);
    const values = valuesOf(
      row.facts,
      row.person,
      (await findProfile(db, row.personId))?.profile,
      sender.name,
    );
    shown.push({
      ...presentLead(row.personId, row.facts, row.person),
      skipped: reason ? { reason, message: LEAD_REASONS[reason] } : null,
      texts: reason ? [] : textsFor(places, row, values, sender),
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
