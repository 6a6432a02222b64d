import type { Account } from '../world/cast.js';
import type { Fact, Facts } from '../world/facts.js';
import type { Finding } from '../world/finding.js';
import { readTag, WAIT_SECONDS } from '../world/texts.js';
import { before, type Cause, type Deed, ONE_TURN_MS } from './evidence.js';
import type { Survey } from './survey.js';
import { describeDeed } from './writes.js';

// A write that is due goes when its account is free, and a follow-up goes before first approaches.

/** Beyond the account's gap, on a busy machine. */
const LONGEST_IDLE_MS = 20_000;
/** One first approach may have had its turn already when the follow-up asked for one. */
const MOST_OVERTAKERS = 1;

/** Any of these may have ended something that rightly held a write, so its lateness counts from the last of them. */
const MAY_RELEASE: ReadonlySet<string> = new Set<keyof Facts>([
  'connected',
  'paced',
  'backAtWork',
  'deleted',
  'corrected',
  'edited',
  'sendersChanged',
  'leadResumed',
  'controlled',
  'retried',
  'marked',
  'unbanned',
  'approved',
  'approvedAnswer',
  'approvedAll',
  'released',
  'restored',
]);

const isEarlierStepOf =
  (deed: Deed, { campaign }: Cause) =>
  (other: Deed): boolean =>
    other.member === deed.member &&
    other.person === deed.person &&
    readTag(other.text)?.tag === campaign?.tag;

/** When a campaign's message to someone whom it has written to fell due, if the log shows that. */
function followUpDueAt(deed: Deed, cause: Cause, survey: Survey): number | undefined {
  const last = before(deed, survey).findLast(isEarlierStepOf(deed, cause));
  if (!last || deed.kind !== 'message' || !deed.person) return undefined;
  if (last.kind === 'message') return last.at + WAIT_SECONDS * 1000;
  const acceptedAt = survey.relations[deed.member].connectedAt.get(deed.person) ?? Infinity;
  return deed.past.all('shown', { account: cause.account }).find(({ asked }) => asked > acceptedAt)?.answered;
}

/** An acceptance or a withdrawal makes room under the cap on pending invitations, and leaves no fact. */
function otherDueAt(
  { kind, past, person }: Deed,
  { campaign, order, account, since }: Cause,
): number | undefined {
  const paces = past.all('paced', { account }).map(({ pace }) => pace);
  if (kind === 'invitation' && paces.some(({ pending }) => pending)) return undefined;
  if (order) return order.byAgent || order.later ? undefined : since;
  const isFirstStep = kind === 'invitation' && campaign?.steps[0] === 'invite';
  const hasOneSender = campaign !== undefined && past.sendersEver(campaign).length === 1;
  const listed = past
    .all('listed', { list: campaign?.list })
    .findLast(({ people }) => person && people.includes(person));
  return isFirstStep && hasOneSender && listed ? Math.max(since, listed.answered) : undefined;
}

/** A fault brings retries and rests, and an approval or a moved step has a timing of its own. */
function canBeJudged({ past }: Deed, { campaign }: Cause): boolean {
  if (past.last('fault')) return false;
  return (
    !campaign ||
    !(campaign.approval || campaign.usesTopic || campaign.mention || past.wasRearranged(campaign))
  );
}

function lastReleaseBefore({ at }: Deed, facts: readonly Fact[]): number {
  const releases = facts.filter(({ type, asked }) => MAY_RELEASE.has(type) && asked <= at);
  return Math.max(0, ...releases.map(({ answered }) => answered));
}

/** The longest time in which the member made no request that takes a turn. */
function longestIdleMs({ member, at }: Deed, dueAt: number, { requests }: Survey): number {
  const turns = requests
    .filter((request) => request.member === member && request.at > dueAt && request.at < at)
    .filter(({ method, operation }) => method === 'POST' || /profile|search|member_posts/.test(operation));
  const times = [dueAt, ...turns.map((turn) => turn.at), at];
  return Math.max(...times.slice(1).map((time, index) => time - (times[index] ?? time)));
}

function overtakersOf(deed: Deed, account: Account, dueAt: number, survey: Survey): Deed[] {
  return before(deed, survey).filter((other) => {
    const [cause, ...more] = other.causes;
    if (!cause?.campaign || more.length > 0 || cause.account !== account || other.text === null) return false;
    return other.at > dueAt + ONE_TURN_MS && !before(other, survey).some(isEarlierStepOf(other, cause));
  });
}

function faultOf(
  deed: Deed,
  survey: Survey,
  facts: readonly Fact[],
): Pick<Finding, 'kind' | 'detail'> | undefined {
  const [cause, ...more] = deed.causes;
  if (!cause || more.length > 0 || !canBeJudged(deed, cause)) return undefined;
  const followUpAt = cause.campaign && followUpDueAt(deed, cause, survey);
  const ownDueAt = followUpAt ?? otherDueAt(deed, cause);
  if (ownDueAt === undefined) return undefined;
  const dueAt = Math.max(ownDueAt, lastReleaseBefore(deed, facts));
  if (dueAt >= deed.at) return undefined;

  const what = followUpAt ? 'a follow-up' : cause.order ? 'a direct call' : 'a first approach';
  const detail = `${describeDeed(deed)} came ${deed.at - dueAt} ms after it was due`;
  const gapMs =
    1000 * Math.max(...deed.past.pacesSince(cause.account, dueAt).map(({ gapSeconds = 0 }) => gapSeconds));
  if (longestIdleMs(deed, dueAt, survey) > gapMs + LONGEST_IDLE_MS)
    return { kind: `late: ${what} waits while its account is idle`, detail };
  const isOvertaken =
    what !== 'a first approach' && overtakersOf(deed, cause.account, dueAt, survey).length > MOST_OVERTAKERS;
  return isOvertaken ? { kind: `late: ${what} waits behind first approaches`, detail } : undefined;
}

export function judgeLateness(survey: Survey, facts: readonly Fact[]): Finding[] {
  return survey.deeds.flatMap((deed) => {
    const fault = faultOf(deed, survey, facts);
    return fault ? { ...fault, at: deed.at, person: deed.person } : [];
  });
}
