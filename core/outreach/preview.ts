import { z } from 'zod';
import { workingSenders } from '../accounts/holds.js';
import { countActions } from '../actions/store/actions.js';
import { leadSchema } from '../lists/lead.js';
import { presentLead } from '../lists/present-lead.js';
import { personSearchSchema, readPersonSearch, wordsTestOf } from '../people/search/person-search.js';
import { findIdsFoundBy } from '../people/store/search-conditions.js';
import { forecastOfNewJob, forecastSchema } from '../queue/forecast/forecast.js';
import type { Agenda } from '../queue/forecast/simulate.js';
import { nextCursor, pageQuery } from '../schemas.js';
import type { Store } from '../store/store.js';
import { rowChangeSchema } from './edits/row-changes.js';
import { stepsAfterAsk, unknownVariableWarning } from './expected-fields.js';
import { type Assumptions, assumedConnectedShare, describeAssumptions } from './forecast/assumptions.js';
import { outreachWorkloads } from './forecast/workloads.js';
import { noteLimitWarning } from './note-limit.js';
import { type Outlook, outlooksOf, type Previewed } from './outlooks.js';
import { LEAD_REASONS, type OutreachSettings } from './outreach.js';
import { uninvitedMessage } from './route-ahead.js';
import { fieldHolds, firstStepOf, placesOf } from './sequence.js';
import { getOutreach } from './store/campaigns.js';

export const previewQuery = pageQuery.extend({
  order: z
    .enum(['list', 'problems'])
    .default('list')
    .describe('With `problems`, those who would be held come first, and then those who would be skipped.'),
  q: personSearchSchema,
});

export const correctionsSchema = z
  .array(rowChangeSchema.extend({ personId: z.guid() }))
  .max(1000)
  .optional()
  .describe('Changes to rows of the list, for this preview only. They are not stored.');

const why = z.object({ reason: z.string(), message: z.string() });
const textSchema = z.object({
  stepId: z.string(),
  position: z.string().describe('Such as `2` or `2.true.1`.'),
  onlyIf: z.array(z.string()).describe('The condition of each branch that contains the step.'),
  type: z.string(),
  variant: z.string().nullable(),
  subject: z.string().optional().describe("An InMail's."),
  text: z.string().nullable(),
  held: why
    .extend({
      lacks: z.array(z.string()).optional(),
      dependsOnProfile: z
        .boolean()
        .optional()
        .describe('True if the profile, which has not been read yet, may supply every missing value.'),
    })
    .nullable(),
  cleaned: z
    .array(z.object({ variable: z.string(), from: z.string(), to: z.string().nullable() }))
    .describe('The values that were cleaned for this text. `to` is null for one that is no value.'),
});
const senderSchema = z
  .object({
    userId: z.string(),
    name: z.string(),
    isCertain: z.boolean().describe('If false, the lead goes to whichever sender first has room.'),
  })
  .meta({ title: 'ExpectedSender' });
const byReason = z.record(z.string(), z.number());

export const previewSchema = z.object({
  leads: z.array(
    leadSchema.extend({
      skipped: why.nullable(),
      sender: senderSchema.nullable(),
      texts: z.array(textSchema),
    }),
  ),
  nextCursor,
  total: z
    .number()
    .describe('The number of rows in the list. For a crawl, the number of profiles that it would read.'),
  skipped: byReason.describe('How many leads of the whole list would be skipped, by reason.'),
  held: byReason
    .nullable()
    .describe('How many would be held, by reason. Only the first page of `order=problems` has it.'),
  warnings: z.array(why).describe('Problems that affect the whole campaign.'),
  forecast: forecastSchema.extend({ assumptions: z.array(z.string()) }),
});
export type Preview = z.infer<typeof previewSchema>;

/** `strangers` counts the leads who are not known to be connections. */
function noInvitationWarning({ steps }: OutreachSettings, strangers: number): string | undefined {
  const place = uninvitedMessage(placesOf(steps), { stepId: firstStepOf(steps), passed: {} });
  if (!place || strangers === 0) return undefined;
  const who = strangers === 1 ? '1 lead is' : `${strangers} leads are`;
  return `The message in step ${place.position} has no invitation before it, and ${who} not known to be connected to the sender. LinkedIn allows a first message only to a connection, so strangers will be skipped. Add an invitation before it, or use an InMail.`;
}

async function stillWaitingWarning(
  { db }: Store,
  { id, list, settings }: Previewed,
): Promise<string | undefined> {
  if (!id || settings.approval) return undefined;
  const waiting = await countActions(db, {
    tenantId: list.tenantId,
    campaignId: id,
    status: 'awaiting_approval',
  });
  if (waiting === 0) return undefined;
  const texts = waiting === 1 ? '1 text is' : `${waiting} texts are`;
  return `${texts} already waiting for approval. Switching approval off does not send waiting texts, so approve or reject them.`;
}

const RANKS = { held: 0, skipped: 1, fine: 2 };
/** A cursor is a lead's rank and then its row. */
const ROWS_PER_RANK = 1e14;

const heldFor = (outlook: Outlook): string | undefined =>
  outlook.texts().find(({ held }) => held)?.held?.reason;

/** Keeps one page of all that it is shown. Texts are costly, so none are made for a lead who cannot come onto it. */
class PageOfLeads {
  #kept: { key: number; outlook: Outlook }[] = [];

  constructor(
    private readonly query: z.infer<typeof previewQuery>,
    private readonly isWanted: (outlook: Outlook) => boolean,
  ) {}

  offer(outlook: Outlook): void {
    const { limit, order, cursor = -1 } = this.query;
    const keyAt = (rank: number): number =>
      (order === 'problems' ? rank * ROWS_PER_RANK : 0) + outlook.row.seq;
    const fits = (rank: number): boolean =>
      keyAt(rank) > cursor && keyAt(rank) < (this.#kept[limit]?.key ?? Infinity);
    const ranks = outlook.skipped ? [RANKS.skipped] : [RANKS.held, RANKS.fine];
    if (!ranks.some(fits) || !this.isWanted(outlook)) return;
    const rank = outlook.skipped ? RANKS.skipped : heldFor(outlook) ? RANKS.held : RANKS.fine;
    if (!fits(rank)) return;
    const at = this.#kept.findLastIndex(({ key }) => key < keyAt(rank)) + 1;
    this.#kept = this.#kept.toSpliced(at, 0, { key: keyAt(rank), outlook }).slice(0, limit + 1);
  }

  get page(): Pick<Preview, 'leads' | 'nextCursor'> {
    const { limit } = this.query;
    return {
      leads: this.#kept.slice(0, limit).map(({ outlook: { row, skipped, sender, texts } }) => ({
        ...presentLead(row.personId, row.facts, row.person),
        skipped: skipped ? { reason: skipped, message: LEAD_REASONS[skipped] } : null,
        sender: sender
          ? { userId: sender.account.userId, name: sender.account.name, isCertain: sender.isCertain }
          : null,
        texts: texts(),
      })),
      nextCursor: this.#kept.length > limit ? String(this.#kept[limit - 1]?.key) : null,
    };
  }
}

async function searchTestOf({ db }: Store, q: string | undefined): Promise<(outlook: Outlook) => boolean> {
  if (!q?.trim()) return () => true;
  const search = readPersonSearch(q);
  const ids = await findIdsFoundBy(db, search);
  const hasWords = wordsTestOf(search);
  return ({ row: { personId, facts, person } }) =>
    ids.has(personId) || hasWords([facts, person], [facts.company, person.publicId]);
}

function countUnder(counts: Record<string, number> | null, reason: string | undefined): void {
  if (counts && reason) counts[reason] = (counts[reason] ?? 0) + 1;
}

/** Sends nothing and stores nothing. The forecast is for the leads that have yet to begin, beside the senders' `agendas`. */
export async function preview(
  store: Store,
  outreach: Previewed,
  { assumptions, agendas }: { assumptions: Assumptions; agendas: ReadonlyMap<string, Agenda> },
  query: z.infer<typeof previewQuery>,
): Promise<Preview> {
  const [{ senders, settings, id = null }, now] = [outreach, store.clock.now()];
  const places = placesOf(settings.steps);
  // The list does not tell which way a branch goes once an answer has changed the fields.
  const afterAsk = stepsAfterAsk(places);
  const tests = [...places.values()].flatMap(({ id, step }) =>
    step.type === 'branch' && typeof step.if === 'object' && !afterAsk.has(id)
      ? { id, test: step.if, holds: 0 }
      : [],
  );
  const [shown, skipped] = [new PageOfLeads(query, await searchTestOf(store, query.q)), {}];
  const held = query.order === 'problems' && query.cursor === undefined && !query.q ? {} : null;
  let [total, leads, connected, strangers] = [0, 0, 0, 0];
  for await (const outlook of outlooksOf(store, outreach)) {
    total++;
    shown.offer(outlook);
    countUnder(skipped, outlook.skipped);
    if (held) countUnder(held, heldFor(outlook));
    if (outlook.sender && !outlook.hasBegun && !outlook.isConnected) strangers++;
    if (outlook.skipped || outlook.hasBegun) continue;
    leads++;
    connected += Number(outlook.isConnected);
    for (const one of tests) one.holds += Number(fieldHolds(one.test, outlook.values()));
  }

  const creditsSpent = id ? (await getOutreach(store.db, id)).creditsSpent : 0;
  const plan = {
    jobId: 'preview',
    settings,
    assumptions,
    senderIds: workingSenders(senders).map((sender) => sender.id),
    leads,
    underWay: [],
    creditsLeft: settings.maxInMailCredits - creditsSpent,
    connectedShare: assumedConnectedShare(settings, connected / (leads || 1)),
    fieldShares: new Map(tests.map(({ id, holds }) => [id, holds / (leads || 1)])),
  };
  const hasOtherWork = [...agendas.values()].some(({ workloads }) => workloads.length > 0);
  const warnings = {
    still_waiting: await stillWaitingWarning(store, outreach),
    no_invitation: noInvitationWarning(settings, strangers),
    note_limit: noteLimitWarning(settings, senders),
    unknown_variable: unknownVariableWarning(outreach),
  };
  return {
    ...shown.page,
    total,
    skipped,
    held,
    warnings: Object.entries(warnings).flatMap(([reason, message]) => (message ? { reason, message } : [])),
    forecast: {
      ...forecastOfNewJob(agendas, outreachWorkloads(plan, now), now),
      assumptions: describeAssumptions(assumptions, settings, hasOtherWork),
    },
  };
}
