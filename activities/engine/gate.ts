import { type Account, updateAccount } from '../../core/accounts/store/accounts.js';
import type { Hold } from '../../core/jobs/waiting.js';
import { budgetHolds } from '../../core/pacing/budget.js';
import { beginTurn, endTurn, rhythmHolds, type Turn } from '../../core/pacing/rhythm.js';
import { scheduleTurn, withoutBooking } from '../../core/pacing/schedule.js';
import { lastSpendOf, readSpending, recordSpend } from '../../core/pacing/store/ledger.js';
import { TURN_LEASE_MS } from '../../core/pacing/store/turns.js';
import { SECOND } from '../../core/time.js';
import type { LockedWithAccount } from './task.js';

/** What stops every request of an account, paced or not. */
export function accountHolds({ state, rests, transport, relaySocketId }: Account): Hold[] {
  if (state !== 'active')
    return [{ reason: state === 'checkpoint' ? 'checkpoint' : 'session_expired', until: null }];
  if (transport === 'relay' && !relaySocketId) return [{ reason: 'browser_offline', until: null }];
  return rests.all ? [{ reason: 'rate_limited', until: rests.all }] : [];
}

async function holdsOn({ tx, job, account }: LockedWithAccount, turn: Turn): Promise<Hold[]> {
  const now = tx.now.getTime();
  const holds = [
    ...accountHolds(account),
    ...rhythmHolds(account.rhythm, account.lastActionAt?.getTime() ?? 0, turn),
  ];
  if (turn.campaign?.minGapSeconds) {
    const gapMs = turn.campaign.minGapSeconds * SECOND;
    const last = job.campaignId
      ? await lastSpendOf(tx.db, account.id, job.campaignId, new Date(now - gapMs))
      : job.lastTurnAt;
    holds.push({ reason: 'gap', until: Number(last) + gapMs });
  }
  if (turn.kind === 'other') return holds;

  const budget = turn.kind;
  const restUntil = account.rests[budget];
  if (restUntil)
    holds.push({ reason: budget === 'invitation' ? 'invitation_limit' : 'search_limit', until: restUntil });
  const spent = await readSpending(
    tx.db,
    account,
    { budget, key: turn.key, campaignId: job.campaignId ?? job.id },
    now,
  );
  return [
    ...holds,
    ...budgetHolds(account, { budget, spent, campaignLimit: turn.campaign?.dailyLimit }, now),
  ];
}

async function saveBookings(
  { tx, account }: LockedWithAccount,
  bookings: Account['bookings'],
): Promise<void> {
  if (bookings.length + account.bookings.length > 0)
    await updateAccount(tx, account, { bookings: JSON.stringify(bookings) });
}

/** Checks every rule of the account. If the turn cannot be taken now, books a time of its own for it. */
export async function askForTurn(
  locked: LockedWithAccount,
  turn: Turn,
  ownHolds: readonly Hold[],
): Promise<Hold | null> {
  const holds = [...(await holdsOn(locked, turn)), ...ownHolds];
  const { hold, bookings } = scheduleTurn(locked.account, turn, holds, locked.tx.now.getTime());
  await saveBookings(locked, bookings);
  return hold;
}

export function giveUpBooking(locked: LockedWithAccount): Promise<void> {
  return saveBookings(
    locked,
    withoutBooking(locked.account.bookings, locked.job.id, locked.tx.now.getTime()),
  );
}

/** Another job's step is under way. How long the gap after it lasts is known only once it ends. */
export function isBusy({ tx, job, account }: LockedWithAccount): boolean {
  return account.busyJobId !== job.id && account.busyUntil !== null && account.busyUntil > tx.now;
}

/** Spends the budget and takes the account, before any request leaves. */
export async function enterTurn({ tx, job, account }: LockedWithAccount, turn: Turn): Promise<void> {
  const now = tx.now.getTime();
  if (turn.kind !== 'other') {
    await recordSpend(tx, account, {
      budget: turn.kind,
      key: turn.key,
      campaignId: turn.campaign && (job.campaignId ?? job.id),
    });
  }
  await updateAccount(tx, account, {
    rhythm: JSON.stringify(
      beginTurn(account.rhythm, account.lastActionAt?.getTime() ?? 0, turn, account.pace, now),
    ),
    lastActionAt: tx.now,
    busyJobId: job.id,
    busyUntil: new Date(now + TURN_LEASE_MS),
  });
}

/** Frees the account. The gap counts from here. */
export async function leaveTurn(
  { tx, job, account }: LockedWithAccount,
  turn: Turn,
  succeeded: boolean,
): Promise<void> {
  if (account.busyJobId !== job.id) return;
  await updateAccount(tx, account, {
    rhythm: JSON.stringify(endTurn(account.rhythm, turn, tx.now.getTime())),
    lastActionAt: tx.now,
    busyJobId: null,
    busyUntil: null,
    ...(succeeded && { throttleStreak: 0 }),
  });
}
