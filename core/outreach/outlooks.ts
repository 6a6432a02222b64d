import { setImmediate } from 'node:timers/promises';
import type { Account } from '../accounts/store/accounts.js';
import { findUnseenGroupMessages } from '../inbox/store/group-messages.js';
import { changedFacts } from '../lists/changed-facts.js';
import { type ListedLead, listLeads } from '../lists/store/lists.js';
import { findProfiles } from '../people/store/profiles.js';
import type { Store } from '../store/store.js';
import { nameKey } from '../text.js';
import { isMisread } from '../wording/misread.js';
import { type Values, valuesOf } from '../wording/values.js';
import { Colleagues } from './colleagues.js';
import type { NewOutreach } from './create.js';
import type { RowChange } from './edits/row-changes.js';
import type { Move } from './edits/touches.js';
import { stepsAfterAsk } from './expected-fields.js';
import { type ExpectedSender, ExpectedSenders } from './expected-senders.js';
import { isHeldByGroupMessage } from './lead-holds.js';
import { findObstacles } from './obstacles.js';
import { LEAD_REASONS, type LeadReason } from './outreach.js';
import { conditionsOf, type Relation, routeAhead } from './route-ahead.js';
import { chosenSenderOf } from './senders.js';
import { fieldHolds, firstStepOf, type Place, type Places, placesOf, stepsAhead } from './sequence.js';
import { findStrangers, findTies } from './store/contacts.js';
import { findLeadsOf, type Lead } from './store/leads.js';
import { withStandIns } from './texts/answer-stand-ins.js';
import { type Cleaning, compose, type Writing } from './texts/compose.js';
import { keptWords, type Rewrites } from './texts/rewrites.js';

/** A campaign that is to be made, or with `id` and `moves` one that is stored, as an edit would leave it. */
export type Previewed = NewOutreach & {
  id?: string;
  moves?: readonly Move[];
  takesRowsAfter?: number;
  /** Changes to rows, which are tried and not stored. */
  corrections?: readonly (RowChange & { personId: string })[];
};

interface Text {
  stepId: string;
  position: string;
  onlyIf: string[];
  type: string;
  variant: string | null;
  subject?: string;
  text: string | null;
  held: { reason: LeadReason; message: string; lacks?: string[]; dependsOnProfile?: boolean } | null;
  cleaned: Cleaning[];
}

/** What a campaign would do with one row of its list. Its values and texts are made when first asked for. */
export interface Outlook {
  row: ListedLead;
  skipped: LeadReason | undefined;
  /** Nothing for one who is skipped before a sender is chosen. */
  sender: ExpectedSender | undefined;
  hasBegun: boolean;
  isConnected: boolean;
  values(): Values;
  texts(): Text[];
}

const BATCH = 500;
/** The caller fills in templates for each lead, so other requests get their turn this often. */
const LONGEST_RUN_MS = 20;

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

const IN_A_PROFILE = ['firstName', 'lastName', 'fullName', 'company', 'title', 'headline', 'location'].map(
  nameKey,
);

/** A preview reads no profile, but the campaign does. A misread value holds the lead whatever the profile says. */
function dependsOnProfile({ addressee, values }: Writing, lacks: readonly string[]): boolean {
  const mayBeThere = (key: string): boolean =>
    IN_A_PROFILE.includes(key) && !isMisread(values.get(key)?.given ?? '');
  return !addressee.profile && lacks.length > 0 && lacks.map(nameKey).every(mayBeThere);
}

function textAt(writing: Writing, places: Places, place: Place, rewrites: Rewrites): Text[] {
  const { result, variant, cleaned } = compose(writing, place);
  const { id: stepId, position, step } = place;
  const shown = { stepId, position, onlyIf: conditionsOf(places, place), type: step.type, variant, cleaned };
  if ('reason' in result) {
    const isOpen = result.reason === 'missing_value' && dependsOnProfile(writing, result.lacks);
    return [{ ...shown, text: null, held: isOpen ? { ...result, dependsOnProfile: true } : result }];
  }
  const { text, subject } = { ...result, ...keptWords(rewrites, writing, place) };
  return text === null ? [] : [{ ...shown, text, subject: subject ?? undefined, held: null }];
}

function relationOf(
  lead: Lead | undefined,
  tie: { connected: boolean } | undefined,
  isStranger: boolean,
): Relation {
  if (tie?.connected || lead?.acceptedAt) return 'connected';
  if (tie || lead?.invitation) return 'invited';
  return isStranger ? 'stranger' : 'unknown';
}

function heldForGroupMessage(text: Text): Text {
  return { ...text, text: null, held: { reason: 'wrote_in_group', message: LEAD_REASONS.wrote_in_group } };
}

/** In the list's order. A lead that has begun and ended is left out, and one under way has only the texts that lie ahead of it. */
export async function* outlooksOf({ db, clock }: Store, outreach: Previewed): AsyncGenerator<Outlook> {
  const { id: campaignId = null, list, senders, settings, moves = [], corrections = [] } = outreach;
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
  const afterAsk = stepsAfterAsk(places);
  const standings = new Map(
    moves.flatMap(({ ids, to, passed }) => ids.map((id) => [id, { stepId: to, passed }])),
  );
  const expectedSenders = await ExpectedSenders.of(db, outreach, campaignId);
  const changes = new Map(corrections.map(({ personId, ...change }) => [personId, change]));

  for (let cursor: string | null = '0'; cursor; ) {
    const page = await listLeads(db, list.id, { limit: BATCH, cursor: Number(cursor) });
    const personIds = page.rows.map(({ personId }) => personId);
    const leads = campaignId ? await findLeadsOf(db, campaignId, personIds) : new Map<string, Lead>();
    const rows = page.rows
      .map((row) => {
        const lead = leads.get(row.personId);
        const facts = lead?.facts ?? row.facts;
        const change = changes.get(row.personId);
        return { ...row, lead, facts: change ? changedFacts(list, facts, change) : facts };
      })
      .filter(({ lead, seq }) =>
        lead ? !(lead.endedAt && lead.jobId) : seq > (outreach.takesRowsAfter ?? 0),
      );
    const [obstacles, ties, strangers, profiles, groupMessages] = await Promise.all([
      findObstacles(
        db,
        approach,
        rows.filter(({ lead }) => !lead?.endedAt),
      ),
      findTies(db, senderIds, personIds),
      findStrangers(db, senderIds, personIds),
      findProfiles(db, personIds),
      findUnseenGroupMessages(db, personIds),
    ]);
    let runningSince = performance.now();
    for (const { lead, ...row } of rows) {
      if (performance.now() - runningSince > LONGEST_RUN_MS) {
        await setImmediate();
        runningSince = performance.now();
      }
      const obstacle = (lead?.endedAt && lead.reason) || obstacles.get(row.personId);
      const tie = ties.get(row.personId);
      const sender = obstacle
        ? undefined
        : expectedSenders.take(
            lead,
            chosenSenderOf(
              row.facts,
              senders.map(({ id }) => id),
            ) ?? tie?.accountId,
          );
      const account = sender?.account ?? (senders[0] as Account);
      const writing = once((): Writing => {
        const addressee = { ...row, profile: profiles.get(row.personId), trust: settings.trust };
        return { addressee, values: valuesOf(addressee, account.name), rowSeq: row.seq, sender: account };
      });
      const relation = relationOf(
        lead,
        tie?.accountId === account.id ? tie : undefined,
        strangers.get(row.personId)?.includes(account.id) ?? false,
      );
      const standing = standings.get(lead?.id ?? '') ?? start;
      const awaitsAnswer = once(() =>
        standing === start ? afterAsk : stepsAfterAsk(places, stepsAhead(places, standing)),
      );
      const route = once(() =>
        routeAhead(places, standing, relation, (test, stepId) =>
          awaitsAnswer().has(stepId) ? undefined : fieldHolds(test, writing().values),
        ),
      );
      const writingFor = ({ id, step }: Place): Writing =>
        awaitsAnswer().has(id) ? withStandIns(writing(), step) : writing();
      const skipped =
        obstacle ?? (relation === 'stranger' && route().endsUnconnected ? 'not_connected' : undefined);
      const texts = (): Text[] =>
        route().steps.flatMap((place) => textAt(writingFor(place), places, place, lead?.rewrites ?? {}));
      const isHeld = isHeldByGroupMessage(groupMessages.get(row.personId), settings, now);
      yield {
        row,
        skipped,
        sender,
        hasBegun: lead !== undefined,
        isConnected: relation === 'connected',
        values: () => writing().values,
        texts: once(() =>
          skipped ? [] : texts().map((text) => (isHeld ? heldForGroupMessage(text) : text)),
        ),
      };
    }
    cursor = page.nextCursor;
  }
}
