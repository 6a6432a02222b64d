import type { Waiting } from '../world/api.js';
import { ACCOUNTS, type Account, type Person } from '../world/cast.js';
import type { Fact } from '../world/facts.js';
import type { Survey } from './survey.js';

// Promise 5: whatever has not ended truly waits for what it says.

/** A lead, a direct action or a feed. */
export interface Waiter {
  account: Account;
  person?: Person;
  campaign?: Fact<'campaign'>;
  /** Of its campaign, or else its own. */
  id: string;
}

/** A wait that ends this soon is sat out. */
const SOON_MS = 20_000;

/** Andante's own count is taken, since it may rightly count a try that never arrived. The writes judge it from below. */
export function isSpent({ usage }: Survey, account: Account, ...caps: string[]): boolean {
  return caps.some((name) => {
    const meter = usage[account]?.[name];
    return meter !== undefined && meter.used >= meter.cap;
  });
}

function hasAction({ actions }: Survey, { id, person, campaign }: Waiter, status: string): boolean {
  return actions.some(
    (action) =>
      action.status === status &&
      (campaign ? action.campaignId === id && action.who === person : action.id === id),
  );
}

type Check = (survey: Survey, waiter: Waiter) => boolean;

const relationsOf = ({ relations }: Survey, { account }: Waiter): Survey['relations']['ann'] =>
  relations[ACCOUNTS[account].member];
const isSignedOut: Check = ({ past }, { account }) => !past.isSignedIn(account);

/** For each lasting reason, whether it is true. A new reason needs a line here. */
const IS_TRUE: Record<string, Check> = {
  acceptance: (survey, waiter) =>
    isSignedOut(survey, waiter) || relationsOf(survey, waiter).sent.some((one) => one === waiter.person),
  approval: (survey, waiter) => hasAction(survey, waiter, 'awaiting_approval'),
  // For these two it is its own write, or a direct message to its person.
  unconfirmed: ({ actions }, { id, person }) =>
    actions.some((action) => action.status === 'unconfirmed' && (action.id === id || action.who === person)),
  verifying: ({ actions }, { id, person }) =>
    actions.some(
      (action) =>
        ['sending', 'verifying'].includes(action.status) && (action.id === id || action.who === person),
    ),
  held: ({ past }, { campaign, person }) =>
    campaign?.usesTopic === true ||
    (campaign?.mention !== undefined &&
      past.last('erased', { person: campaign.mention.person }) !== undefined) ||
    past.last('wrote', { person, isGroup: true }) !== undefined,
  paused: ({ past }, { id, person }) =>
    past.haltOf(id)?.command === 'pause' || past.last('leadPaused', { id, person }) !== undefined,
  scheduled: ({ past }, { account }) =>
    past.all('order', { account }).some(({ later }) => (later?.sendAt ?? 0) > past.now),
  source_erased: ({ past }, { id }) =>
    past.all('feed', { id }).some(({ people }) => people.some((person) => past.last('erased', { person }))),
  session_expired: isSignedOut,
  checkpoint: isSignedOut,
  working_hours: ({ past }, { account }) => past.paceOf(account).closed === true,
  // Every rest ends with its story.
  day_off: () => false,
  account_paused: () => false,
  writes_held: ({ past }, { account }) => past.holdOn(ACCOUNTS[account].tenant) !== undefined,
  daily_cap: (survey, { account }) =>
    isSpent(survey, account, 'invitationsPerDay', 'messagesPerDay', 'engagementsPerDay'),
  weekly_cap: (survey, { account }) => isSpent(survey, account, 'invitationsPerWeek'),
  pending_cap: (survey, waiter) =>
    isSignedOut(survey, waiter) ||
    relationsOf(survey, waiter).sent.length >= (survey.past.paceOf(waiter.account).pending ?? Infinity),
  reinvite_lockout: (survey, waiter) =>
    relationsOf(survey, waiter).withdrawn.some((one) => one === waiter.person),
  retry: ({ past }, { account }) => past.hadFaults(account),
};

/** What is wrong with a wait. `soon` if it is about to end. */
export function faultOfWait(waiting: Waiting | null, survey: Survey, waiter: Waiter): string | undefined {
  if (!waiting) return 'neither moves nor says why';
  const { reason, until } = waiting;
  const leftMs = until === null ? Infinity : Date.parse(until) - survey.past.now;
  if (leftMs <= 0) return `is overdue from ${reason}`;
  if (leftMs < SOON_MS) return 'soon';
  return IS_TRUE[reason]?.(survey, waiter) ? undefined : `waits for ${reason}, which is not so`;
}
