import { ACCOUNTS, type Account } from '../world/cast.js';
import type { Fact } from '../world/facts.js';
import {
  before,
  binds,
  type Cause,
  type Deed,
  type Evidence,
  ONE_TURN_MS,
  type Rule,
  reaches,
} from './evidence.js';

// Promise 3, for what the lead did. Andante has to look for that, so it binds only where Andante could have seen it.

/** Whether Andante's last look for this write came just before the news did. */
function cameAfterTheLook(
  news: Fact<'wrote' | 'invitedOwner'>,
  operation: string,
  deed: Deed,
  evidence: Evidence,
): boolean {
  const lastWriteAt = before(deed, evidence).findLast(({ person }) => person === deed.person)?.at ?? 0;
  const look = evidence.requests.findLast(
    (request) =>
      request.operation === operation &&
      request.member === news.member &&
      (request.person ?? news.person) === news.person &&
      request.at <= deed.at,
  );
  return (
    look !== undefined && look.at <= news.answered && look.at > Math.max(lastWriteAt, deed.at - ONE_TURN_MS)
  );
}

/** Whether Andante knew of dealings between this sender and the person, and could ask that inbox. */
function couldLookIn(account: Account, reply: Fact<'wrote'>, deed: Deed, evidence: Evidence): boolean {
  const { past } = deed;
  const { member, person } = reply;
  const madeAt = past.madeAt(account) ?? Infinity;
  const wasSignedIn =
    past.isSignedIn(account) && (past.last('connected', { account })?.answered ?? 0) < reply.asked;
  const hasWritten = evidence.deeds.some(
    (other) =>
      other.people.join() === person &&
      (other.kind === 'message' || other.kind === 'invitation') &&
      other.causes.some((cause) => cause.account === account) &&
      other.at > madeAt &&
      other.at < reply.asked &&
      !past.isForgotten(other.at),
  );
  const shownAt = past.last('shown', { account })?.asked ?? 0;
  const hasThread = past
    .all('byHand', { member, person, what: 'message' })
    .some(({ answered }) => shownAt > Math.max(answered, madeAt));
  return wasSignedIn && !past.hadFaults(account) && (hasWritten || hasThread);
}

function whereItShows(
  reply: Fact<'wrote'>,
  deed: Deed,
  cause: Cause,
  evidence: Evidence,
): string | undefined {
  const { tenant } = ACCOUNTS[cause.account];
  const inbox = (tenant === 'home' ? reply.member : reply.member === 'ann' && 'twin') || undefined;
  if (!inbox || !binds(reply, deed, cause)) return undefined;
  const syncs = deed.past.all('shown', { account: inbox });
  if (syncs.some((sync) => sync.asked >= reply.answered && binds(sync, deed, cause)))
    return reply.isOld ? 'long ago, and it was synced' : 'and it was synced';
  if (cameAfterTheLook(reply, 'conversation_lookup', deed, evidence)) return undefined;
  if (inbox === cause.account) return reply.isOld ? 'long ago, to the same sender' : 'to the same sender';
  return couldLookIn(inbox, reply, deed, evidence) ? 'to another sender who knows them' : undefined;
}

/** Only campaigns are bound, since the owner may always answer. */
const afterReply: Rule = (deed, cause, evidence) => {
  const { campaign } = cause;
  if (!campaign || !reaches(deed)) return undefined;
  const { past, person } = deed;
  const resumed = past.last('leadResumed', { id: campaign.id, person, afterReply: true });
  for (const reply of past.all('wrote', { person, isGroup: false })) {
    if (resumed && reply.asked <= resumed.answered) continue;
    const where = !(reply.isOld && campaign.forgetsOldReplies) && whereItShows(reply, deed, cause, evidence);
    if (where) return { kind: `no: replied ${where}`, why: `they wrote to ${reply.member}` };
  }
  return undefined;
};

/** A message in a group holds a lead until the owner lets any lead of that person go on. */
const afterGroupMessage: Rule = (deed, cause, evidence) => {
  const { past, person } = deed;
  if (!cause.campaign || !reaches(deed)) return undefined;
  const releases = [...past.all('retried', { person }), ...past.all('leadResumed', { person })];
  for (const message of past.all('wrote', { person, isGroup: true })) {
    const isReleased = releases.some(({ answered }) => answered >= message.asked);
    const where = !isReleased && whereItShows(message, deed, cause, evidence);
    if (where) return { kind: `no: wrote in a group ${where}`, why: `they wrote to ${message.member}` };
  }
  return undefined;
};

const crossingInvitation: Rule = (deed, cause, evidence) => {
  const { past, member, person } = deed;
  const theirs = past.last('invitedOwner', { member, person });
  if (!cause.campaign || deed.kind !== 'invitation' || !theirs || !binds(theirs, deed, cause))
    return undefined;
  const wasIgnored = before(deed, evidence).some(
    (other) =>
      other.kind === 'ignoring' &&
      other.member === member &&
      other.person === person &&
      other.at > theirs.asked,
  );
  if (wasIgnored || past.hadFaults(cause.account)) return undefined;
  return cameAfterTheLook(theirs, 'received_invitations', deed, evidence) && theirs.answered > cause.since
    ? undefined
    : { kind: 'stale: a crossing invitation', why: 'theirs was open, and should have been accepted' };
};

export const ANSWER_RULES = [afterReply, afterGroupMessage, crossingInvitation];
