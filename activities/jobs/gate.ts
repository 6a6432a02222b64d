import { updateAccount } from '../../core/accounts/store/accounts.js';
import { beginTurn, endTurn, type Turn } from '../../core/pacing/rhythm.js';
import { recordSpend } from '../../core/pacing/store/ledger.js';
import { TURN_LEASE_MS } from '../../core/pacing/store/turns.js';
import type { Locked } from './lock.js';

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
