import { accountHolds } from '../../core/accounts/holds.js';
import { type Account, updateAccount } from '../../core/accounts/store/accounts.js';
import type { Hold } from '../../core/jobs/waiting.js';
import { longestHold } from '../../core/jobs/waiting.js';
import type { Spending } from '../../core/pacing/budget.js';
import { budgetHolds } from '../../core/pacing/budget.js';
import { beginTurn, endTurn, rhythmHolds, type Turn, twinHolds } from '../../core/pacing/rhythm.js';
import { scheduleTurn, withoutBooking } from '../../core/pacing/schedule.js';
import { lastSpendOf, readSpending, recordSpend } from '../../core/pacing/store/ledger.js';
import { TURN_LEASE_MS } from '../../core/pacing/store/turns.js';
import { SECOND } from '../../core/time.js';
import type { Locked, LockedJob } from './lock.js';

function budgetHoldsOn(
  { tx, account }: Locked,
  { kind, campaign }: Turn,
  spent: Spending | undefined,
): Hold[] {
  if (kind === 'other' || !spent) return [];
  const rest: Hold = {
    reason: kind === 'invitation' ? 'invitation_limit' : 'search_limit',
    until: account.rests[kind] ?? 0,
  };
  return [
    rest,
    ...budgetHolds(account, { budget: kind, spent, campaignLimit: campaign?.dailyLimit }, tx.now.getTime()),
  ];
}

async function campaignGap({ tx, job, account }: Locked, { campaign }: Turn): Promise<Hold[]> {
  if (!campaign?.minGapSeconds) return [];
  const gapMs = campaign.minGapSeconds * SECOND;
  const last = job.campaignId
    ? await lastSpendOf(tx.db, account, job.campaignId, new Date(tx.now.getTime() - gapMs))
    : job.lastTurnAt;
  return [{ reason: 'gap', until: Number(last) + gapMs }];
}

function saveBookings({ tx, account }: Pick<Locked, 'tx' | 'account'>, bookings: Account['bookings']): void {
  if (bookings.length + account.bookings.length > 0)
    updateAccount(tx, account, { bookings: JSON.stringify(bookings) });
}

export interface GateAnswer {
  /** Null if the turn may be taken now. */
  hold: Hold | null;
  /** Whether the budget would still have room after it. */
  leavesRoom: boolean;
}

/**
 * Checks every rule of the account. If the turn cannot be taken now, books a time of its own for it.
 * A mere booking need not count a budget that `hasRoom`, since the count is made again on waking.
 */
export async function askForTurn(
  locked: Locked,
  turn: Turn,
  ownHolds: readonly Hold[],
  { hasRoom = false } = {},
): Promise<GateAnswer> {
  const { tx, job, account } = locked;
  const now = tx.now.getTime();
  const spent =
    turn.kind === 'other' || hasRoom
      ? undefined
      : await readSpending(
          tx.db,
          account,
          { budget: turn.kind, key: turn.key, campaignId: job.campaignId ?? job.id },
          now,
        );
  const holds = [
    ...accountHolds(account),
    { reason: 'account_paused', until: account.paused ? null : 0 } as const,
    ...rhythmHolds(account.rhythm, account.lastActionAt?.getTime() ?? 0, turn),
    ...locked.twins.flatMap((twin) => twinHolds(twin, turn, account.pace)),
    ...(await campaignGap(locked, turn)),
    ...budgetHoldsOn(locked, turn, spent),
    ...ownHolds,
  ];
  const { hold, bookings } = scheduleTurn(account, turn, holds, now);
  saveBookings(locked, bookings);
  const afterIt = spent && { ...spent, today: spent.today + 1, todayByCampaign: spent.todayByCampaign + 1 };
  return { hold, leavesRoom: !longestHold(budgetHoldsOn(locked, turn, afterIt), now) };
}

export function giveUpBooking({ tx, job, account }: LockedJob): void {
  if (account) saveBookings({ tx, account }, withoutBooking(account.bookings, job.id, tx.now.getTime()));
}

/** Another job's step is under way. How long the gap after it lasts is known only once it ends. */
export function isBusy({ tx, job, account, twins }: Locked): boolean {
  return [account, ...twins].some(
    ({ busyJobId, busyUntil }) => busyJobId !== job.id && busyUntil !== null && busyUntil > tx.now,
  );
}

/** Spends the budget and takes the account, before any request leaves. */
export async function enterTurn({ tx, job, account }: Locked, turn: Turn): Promise<void> {
  const now = tx.now.getTime();
  if (turn.kind !== 'other' || turn.isWrite) {
    await recordSpend(tx, account, {
      budget: turn.kind,
      key: turn.key,
      campaignId: turn.campaign && (job.campaignId ?? job.id),
    });
  }
  updateAccount(tx, account, {
    rhythm: JSON.stringify(
      beginTurn(account.rhythm, account.lastActionAt?.getTime() ?? 0, turn, account.pace, now),
    ),
    lastActionAt: tx.now,
    busyJobId: job.id,
    busyUntil: new Date(now + TURN_LEASE_MS),
  });
}

/** Frees the account. The gap counts from here. */
export function leaveTurn({ tx, job, account }: Locked, turn: Turn, succeeded: boolean): void {
  if (account.busyJobId !== job.id) return;
  updateAccount(tx, account, {
    rhythm: JSON.stringify(endTurn(account.rhythm, turn, tx.now.getTime())),
    lastActionAt: tx.now,
    busyJobId: null,
    busyUntil: null,
    ...(succeeded && { throttleStreak: 0 }),
  });
}
