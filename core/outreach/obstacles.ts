import { isSameText } from '../inbox/messaging.js';
import { inputOf } from '../jobs/inputs.js';
import { getJob, type Job } from '../jobs/store/jobs.js';
import type { LeadFacts } from '../lists/lead.js';
import { findBanned } from '../people/do-not-contact.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { DAY } from '../time.js';
import { type Colleagues, findCompanyObstacles } from './colleagues.js';
import { type Claimant, outranks } from './duplicate-leads.js';
import { originTokenOf } from './origin-token.js';
import type { LeadReason, OutreachSettings } from './outreach.js';
import { placesOf } from './sequence.js';
import type { Contacts } from './store/contacts.js';
import { findCampaignWrites, findContacts } from './store/contacts.js';
import type { Lead } from './store/leads.js';

export interface Approach {
  tenantId: string;
  /** Null for a preview. */
  campaignId: string | null;
  senderIds: readonly string[];
  settings: OutreachSettings;
  now: Date;
  /** For a preview: those whom the campaign would have approached by then. */
  expected?: Colleagues;
}

/** Someone in a campaign's list, by their row there. With `lead`, they are already in the campaign. */
export interface Candidate {
  personId: string;
  seq: number;
  facts: LeadFacts;
  lead?: Lead;
}

function ownTokens({ campaignId, settings }: Approach, rowSeq: number): string[] {
  const stepIds = [...placesOf(settings.steps).keys(), ...settings.removedSteps.map(({ id }) => id)];
  return campaignId ? stepIds.map((id) => originTokenOf({ campaignId, rowSeq }, id)) : [];
}

/** When they were last approached by anything but this lead. Its own sender's invitation, pending or accepted, is one that it takes up. */
function lastApproach(contacts: Contacts, approach: Approach, candidate: Candidate): number {
  const { markedAt, leads, invitations, sent } = contacts;
  const own = sent.length > 0 ? ownTokens(approach, candidate.seq) : [];
  const stands = ({ state, accountId }: Contacts['invitations'][number]): boolean =>
    state === 'closed' || !approach.senderIds.includes(accountId);
  return Math.max(
    markedAt ?? 0,
    ...leads.map(({ seq, contactedAt }) => (seq !== candidate.lead?.seq && contactedAt) || 0),
    ...invitations.filter(stands).map(({ sentAt }) => sentAt),
    // A later one ends the lead as the owner's own message.
    ...sent.map(({ at, token }) =>
      own.includes(token ?? '') || at > Number(candidate.lead?.createdAt ?? Infinity) ? 0 : at,
    ),
  );
}

function claimOf({ seq, contactedAt, isPaused, reason }: Contacts['leads'][number]): Claimant {
  return { seq, isPaused, isContacted: contactedAt !== null, isDuplicate: reason === 'duplicate' };
}

/** These decide about the person, and so also stop another lead that turns out to be them. */
const STOPS_FOR_THE_PERSON: LeadReason[] = ['stopped_by_owner', 'rejected', 'stopped_by_answer'];

function obstacleOf(contacts: Contacts, approach: Approach, candidate: Candidate): LeadReason | undefined {
  const [{ campaignId, settings, now }, { lead }] = [approach, candidate];
  const daysAgo = (days: number | null): number => (days === null ? -Infinity : now.getTime() - days * DAY);
  const others = contacts.leads.filter(({ seq }) => seq !== lead?.seq);
  const duplicates = others.filter((other) => other.campaignId === campaignId);

  if (contacts.isNotInterested) return 'not_interested';
  const seenThrough = lead?.repliesSeenThrough?.getTime() ?? -Infinity;
  if (
    contacts.repliedAt !== null &&
    contacts.repliedAt > Math.max(daysAgo(settings.forgetRepliesAfterDays), seenThrough)
  )
    return 'has_replied';
  if (duplicates.some(({ reason }) => STOPS_FOR_THE_PERSON.some((stop) => stop === reason)))
    return 'stopped_by_owner';
  if (lead?.contactedAt) return undefined;
  // A source may have added them again under another id, and the lead's profile read has only now shown who they are.
  if (contacts.isRemoved && !lead?.resumedAt) return 'stopped_by_owner';
  if (contacts.isSender) return 'own_account';
  const own = {
    seq: lead?.seq ?? Infinity,
    isContacted: false,
    isPaused: contacts.leads.some(({ seq, isPaused }) => seq === lead?.seq && isPaused),
    isDuplicate: false,
  };
  if (duplicates.some((other) => outranks(claimOf(other), own))) return 'duplicate';
  // A pause in one campaign gives no claim against another.
  const goesFirst = (other: Contacts['leads'][number]): boolean =>
    outranks({ ...claimOf(other), isPaused: own.isPaused }, own);
  if (settings.exclusive && others.some((other) => other.isOpen && goesFirst(other)))
    return 'in_other_campaign';
  // The owner has chosen to go on after a conversation.
  if (lead?.repliesSeenThrough) return undefined;
  const isTooSoon =
    settings.cooldownDays > 0 && lastApproach(contacts, approach, candidate) > daysAgo(settings.cooldownDays);
  return isTooSoon ? 'recently_contacted' : undefined;
}

/** Whether anyone of the tenant has written to a lead since it began or was brought back, other than through a campaign. */
async function hasOwnerWritten(db: Db, { sent }: Contacts, approach: Approach, lead: Lead): Promise<boolean> {
  const own = ownTokens(approach, lead.rowSeq);
  const since = (lead.resumedAt ?? lead.createdAt).getTime();
  // One that is in doubt only holds the lead, since it may never arrive.
  const unknown = sent.filter(
    ({ at, token, isInDoubt }) => at > since && !isInDoubt && !own.includes(token ?? ''),
  );
  if (unknown.length === 0) return false;
  const writes = await findCampaignWrites(db, lead.personId, lead.campaignId);
  // LinkedIn may drop a message's token.
  return unknown.some(
    (one) => !writes.some(({ token, text }) => token === one.token || isSameText(text ?? '', one.text)),
  );
}

/** A meeting ends a person's part in the campaigns that existed when it was noted, unless the owner has resumed the lead since. */
async function isStoppedByMeeting(
  db: Db,
  { meetingAt }: Contacts,
  { campaignId }: Approach,
  { lead }: Candidate,
): Promise<boolean> {
  if (meetingAt === null || campaignId === null) return false;
  const chosenAt = lead?.resumedAt ?? (await getJob(db, campaignId)).createdAt;
  return meetingAt > chosenAt.getTime();
}

/** Why a campaign may not write to each of these people. The lead, the admission and the preview all ask here. */
export async function findObstacles(
  db: Db,
  approach: Approach,
  candidates: readonly Candidate[],
): Promise<Map<string, LeadReason>> {
  const { tenantId, campaignId, senderIds, settings, now } = approach;
  const byPerson = new Map(candidates.map((candidate) => [candidate.personId, candidate]));
  const since = new Date(
    Math.min(
      now.getTime() - settings.cooldownDays * DAY,
      ...candidates.flatMap(({ lead }) => lead?.createdAt.getTime() ?? []),
    ),
  );
  const banned = await findBanned(db, tenantId, [...byPerson.keys()]);
  const obstacles = new Map<string, LeadReason>();
  for (const contacts of await findContacts(db, [...byPerson.keys()], { senderIds, since, campaignId })) {
    const candidate = byPerson.get(contacts.personId) as Candidate;
    const reason = banned.has(contacts.personId)
      ? 'do_not_contact'
      : obstacleOf(contacts, approach, candidate);
    if (reason) obstacles.set(contacts.personId, reason);
    else if (await isStoppedByMeeting(db, contacts, approach, candidate))
      obstacles.set(contacts.personId, 'meeting');
    else if (candidate.lead && (await hasOwnerWritten(db, contacts, approach, candidate.lead)))
      obstacles.set(contacts.personId, 'owner_wrote');
  }
  const free = candidates.filter(({ personId }) => !obstacles.has(personId));
  return new Map([...obstacles, ...(await findCompanyObstacles(db, approach, free))]);
}

/** The same, for one lead of a campaign. */
export async function findObstacleOf(tx: Tx, campaign: Job, lead: Lead): Promise<LeadReason | undefined> {
  const { personId, rowSeq: seq, facts, accountId } = lead;
  const approach = {
    tenantId: campaign.tenantId,
    campaignId: campaign.id,
    senderIds: accountId ? [accountId] : [],
    settings: inputOf(campaign, 'outreach'),
    now: tx.now,
  };
  return (await findObstacles(tx.db, approach, [{ personId, seq, facts, lead }])).get(personId);
}
