import type { Account } from '../accounts/store/accounts.js';
import { findUnseenGroupMessages } from '../inbox/store/group-messages.js';
import { type ListedLead, listLeads } from '../lists/store/lists.js';
import { findTies } from '../people/store/contacts.js';
import { findProfiles } from '../people/store/profiles.js';
import type { Store } from '../store/store.js';
import { type Values, valuesOf } from '../wording/values.js';
import { Colleagues } from './colleagues.js';
import type { NewOutreach } from './create.js';
import type { Move } from './edits/touches.js';
import { isHeldByGroupMessage } from './lead-holds.js';
import { findObstacles } from './obstacles.js';
import { LEAD_REASONS, type LeadReason } from './outreach.js';
import { fieldHolds, firstStepOf, type Place, placesOf, type Step, stepsAhead } from './sequence.js';
import { findLeadsOf, type Lead } from './store/leads.js';
import { type Cleaning, compose, type Writing } from './texts/compose.js';

/** A campaign that is to be made, or with `id` and `moves` one that is stored, as an edit would leave it. */
export type Previewed = NewOutreach & { id?: string; moves?: readonly Move[] };

interface Text {
  stepId: string;
  type: string;
  variant: string | null;
  subject?: string;
  text: string | null;
  held: { reason: LeadReason; message: string; lacks?: string[] } | null;
  cleaned: Cleaning[];
}

/** What a campaign would do with one row of its list. Its values and texts are made when first asked for. */
export interface Outlook {
  row: ListedLead;
  skipped: LeadReason | undefined;
  hasBegun: boolean;
  isConnected: boolean;
  values(): Values;
  texts(): Text[];
}

/** Small enough that other requests get their turn between two. */
const BATCH = 500;

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

function textAt(writing: Writing, place: Place): Text[] {
  const { result, variant, cleaned } = compose(writing, place);
  const shown = { stepId: place.id, type: place.step.type, variant, cleaned };
  if ('reason' in result) return [{ ...shown, text: null, held: result }];
  return result.text === null ? [] : [{ ...shown, ...result, held: null }];
}

function heldForGroupMessage(text: Text): Text {
  return { ...text, text: null, held: { reason: 'wrote_in_group', message: LEAD_REASONS.wrote_in_group } };
}

/** In the list's order. A lead that has begun and ended is left out, and one under way has only the texts that lie ahead of it. */
export async function* outlooksOf({ db, clock }: Store, outreach: Previewed): AsyncGenerator<Outlook> {
  const { id: campaignId = null, list, senders, settings, moves = [] } = outreach;
  const senderIds = senders.map(({ id }) => id);
  const now = new Date(clock.now());
  const approach = {
    tenantId: list.tenantId,
    campaignId,
    senderIds,
    settings,
    now,
    expected: new Colleagues(),
  };
  const [places, start] = [placesOf(settings.steps), { stepId: firstStepOf(settings.steps), passed: {} }];
  const standings = new Map(
    moves.flatMap(({ ids, to, passed }) => ids.map((id) => [id, { stepId: to, passed }])),
  );

  for (let cursor: string | null = '0'; cursor; ) {
    const page = await listLeads(db, list.id, { limit: BATCH, cursor: Number(cursor) });
    const personIds = page.rows.map(({ personId }) => personId);
    const leads = campaignId ? await findLeadsOf(db, campaignId, personIds) : new Map<string, Lead>();
    const rows = page.rows
      .map((row) => ({
        ...row,
        lead: leads.get(row.personId),
        facts: leads.get(row.personId)?.facts ?? row.facts,
      }))
      .filter(({ lead }) => !(lead?.endedAt && lead.jobId));
    const [obstacles, ties, profiles, groupMessages] = await Promise.all([
      findObstacles(
        db,
        approach,
        rows.filter(({ lead }) => !lead?.endedAt),
      ),
      findTies(db, senderIds, personIds),
      findProfiles(db, personIds),
      findUnseenGroupMessages(db, personIds),
    ]);
    for (const { lead, ...row } of rows) {
      const skipped = (lead?.endedAt && lead.reason) || obstacles.get(row.personId);
      const tie = ties.get(row.personId);
      const sender = senders.find(({ id }) => id === (lead ?? tie)?.accountId) ?? (senders[0] as Account);
      const writing = once((): Writing => {
        const addressee = { ...row, profile: profiles.get(row.personId), trust: settings.trust };
        return { addressee, values: valuesOf(addressee, sender.name), leadSeq: row.seq, sender };
      });
      const holds = (step: Step): boolean | undefined =>
        step.type === 'branch' && typeof step.if === 'object'
          ? fieldHolds(step.if, writing().values)
          : undefined;
      const ahead = (): Place[] => stepsAhead(places, standings.get(lead?.id ?? '') ?? start, holds);
      const texts = (): Text[] => ahead().flatMap((place) => textAt(writing(), place));
      const isHeld = isHeldByGroupMessage(groupMessages.get(row.personId), settings, now);
      yield {
        row,
        skipped,
        hasBegun: lead !== undefined,
        isConnected: tie?.connected ?? false,
        values: () => writing().values,
        texts: once(() =>
          skipped ? [] : texts().map((text) => (isHeld ? heldForGroupMessage(text) : text)),
        ),
      };
    }
    cursor = page.nextCursor;
  }
}
