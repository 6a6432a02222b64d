import type { Account } from '../../core/accounts/store/accounts.js';
import type { Hold } from '../../core/jobs/waiting.js';
import { type Approach, approachOf, claimFor, roomInPipeline } from '../../core/outreach/admission.js';
import { roomForQuestions } from '../../core/outreach/questions/room.js';
import { roomOf } from '../../core/outreach/sender-room.js';
import { getSenders } from '../../core/outreach/store/campaigns.js';
import type { OpenLead } from '../../core/outreach/store/leads.js';
import { budgetLeft } from '../../core/pacing/budget.js';
import { localDay } from '../../core/pacing/calendar.js';
import { readSpending } from '../../core/pacing/store/ledger.js';
import { readClaims, saveClaims } from '../../core/queue/store/claims.js';
import type { CampaignContext } from './campaign-context.js';

const MOST_OPEN_PER_SENDER = 1000;

/** How many more leads of one kind, connections or strangers, a sender may be given. */
export interface Room {
  /** The leads of that kind that take up room at the gate. */
  atGate: OpenLead[];
  /** What the limits on open leads and open questions allow. */
  open: number;
  /** What the sender's budgets allow today. */
  today: number;
}

async function roomAhead(
  { tx, job, settings }: CampaignContext,
  sender: Account,
  approach: Approach,
  leads: readonly OpenLead[],
): Promise<number> {
  const now = tx.now.getTime();
  const { budget } = approach;
  const rivals = (await readClaims(tx.db, sender, now)).filter(
    (claim) => claim.campaignId !== job.id && claim.readsAhead && claim.budget === budget,
  );
  const today = localDay(now, sender.timeZone);
  const pipeline = {
    leads: leads.length,
    begunToday: leads.filter(({ createdAt }) => createdAt.getTime() >= today.start).length,
    budgetLeft: budgetLeft(sender, budget, await readSpending(tx.db, sender, { budget }, now), now),
    sharers: rivals.length + 1,
    roomAtGate: roomOf(settings),
  };
  return roomInPipeline(sender, approach, settings.pace, pipeline, now);
}

export async function roomFor(
  context: CampaignContext,
  sender: Account,
  open: readonly OpenLead[],
  kind: { isConnected: boolean },
): Promise<Room> {
  const approach = approachOf(context.settings.steps, kind);
  const own = open.filter(({ accountId }) => accountId === sender.id);
  const ofKind = own.filter(({ isConnected }) => isConnected === kind.isConnected);
  const onTheWay = ofKind.filter(
    ({ status, stepId, invitation }) =>
      status === 'active' && !invitation && approach.stepIds.includes(stepId ?? ''),
  );
  const hasWaited = onTheWay.filter(({ stepId }) => !approach.openingIds.includes(stepId ?? ''));
  // Most lists hold no connections, and then that kind sets no limit.
  const isLimited = approach.waitMs > 0 && (onTheWay.length > 0 || !kind.isConnected);
  return {
    atGate: ofKind.filter((lead) => lead.atGate && !hasWaited.includes(lead)),
    open: Math.min(
      MOST_OPEN_PER_SENDER - own.length,
      roomForQuestions(context.settings.steps, approach, own, context.outreach.timeoutsSinceAnswer),
    ),
    today: isLimited ? await roomAhead(context, sender, approach, onTheWay) : Infinity,
  };
}

/** A campaign that has begun today's leads looks again on the next day, unless something holds those that are at the gate. */
export async function waitWhilePaced(
  { tx, outreach }: CampaignContext,
  open: readonly OpenLead[],
  waitOfLeads: Hold,
): Promise<Hold> {
  if (waitOfLeads.reason !== 'leads' && open.some(({ atGate }) => atGate)) return waitOfLeads;
  const senders = await getSenders(tx.db, outreach);
  const midnights = senders.map(({ timeZone }) => localDay(tx.now.getTime(), timeZone).end);
  return { reason: 'admission', until: Math.min(...midnights) };
}

/** Tells each sender's queue how many leads have yet to be read, so that background work leaves them their reads. */
export async function claimReads(
  { tx, job, settings }: CampaignContext,
  senders: readonly Account[],
  open: readonly OpenLead[],
  untaken: number,
): Promise<void> {
  const approach = approachOf(settings.steps, { isConnected: false });
  const claims = senders.flatMap(({ id }) => {
    const unread = open.filter((lead) => lead.accountId === id && lead.atGate && !lead.profileRead);
    const leads = Math.ceil(untaken / senders.length) + unread.length;
    return leads > 0 ? [[id, claimFor(approach, leads, settings.pace)] as const] : [];
  });
  await saveClaims(tx, job.id, new Map(claims));
}
