import { isDeepStrictEqual } from 'node:util';
import type { MemberAccounts } from '../accounts/store/accounts.js';
import type { Job } from '../jobs/store/jobs.js';
import { type Hold, longestHold } from '../jobs/waiting.js';
import type { Tx } from '../store/store.js';
import { chooseWaits, hasLostItsTime, mustBeCalled } from './choice.js';
import { type Contender, lineOf, PARKED, type QueuedTurn, type QueueEntry, type Ticket } from './entry.js';
import { AccountRules } from './rules.js';
import {
  deleteEntry,
  glanceAtQueue,
  markCalled,
  readHeads,
  type StoredEntry,
  saveEntry,
} from './store/entries.js';

/** The transaction must hold the locks of the account and its twins. */
export interface LockedQueue extends MemberAccounts {
  tx: Tx;
}

export interface TurnRequest {
  job: Job;
  turn: QueuedTurn;
  ticket: Ticket;
  /** The job's own reasons to wait, such as the delay before a retry. */
  ownHolds: readonly Hold[];
  /** The turn that has just ended left room in the budget. It is counted again when the job comes for its turn. */
  hasRoom: boolean;
}

export interface GateAnswer {
  /** Null if the turn may be taken now. */
  hold: Hold | null;
  /** A job that waits for a reason of its own is not in the queue. It has a timer, and asks again when that fires. */
  isQueued: boolean;
  /** Whether the budget would still have room after this turn. */
  leavesRoom: boolean;
}

function entryFor({ job, turn, ticket }: TurnRequest): QueueEntry {
  const ownerId = job.campaignId ?? job.id;
  return {
    jobId: job.id,
    workflowId: job.workflowId,
    kind: job.kind,
    ownerId,
    line: lineOf(ticket.class, ticket.sharedLine ?? ownerId, turn),
    class: ticket.class,
    turn: { key: turn.key, kind: turn.kind, isWrite: turn.isWrite ?? false, campaign: turn.campaign },
    // Leaving out a key that has spent nothing changes no count.
    mayBePaid: true,
    followsJobId: ticket.followsJobId ?? null,
    isBehind: ticket.followsJobId !== undefined,
    dueSince: (ticket.dueSince ?? job.lastTurnAt ?? job.createdAt).getTime(),
    seq: job.seq,
    lastTurnAt: job.lastTurnAt?.getTime() ?? 0,
    lineServedAt: 0,
    told: null,
    isCalled: false,
  };
}

/** A job that goes now need not store its key, so the row of a steady crawl is never written. */
function isSaved(
  stored: StoredEntry | undefined,
  entry: QueueEntry,
  ticket: Ticket,
  hold: Hold | null,
): boolean {
  if (!stored || stored.calledAt) return false;
  return (
    stored.line === entry.line &&
    stored.dueSince?.getTime() === ticket.dueSince?.getTime() &&
    stored.followsJobId === entry.followsJobId &&
    isDeepStrictEqual(stored.turn.campaign, entry.turn.campaign) &&
    (hold === null || stored.turn.key === entry.turn.key)
  );
}

/** Signals each of these jobs whose wait no longer agrees with the choice. */
async function call(
  tx: Tx,
  others: readonly Contender[],
  waits: ReadonlyMap<string, Hold | null>,
): Promise<void> {
  const now = tx.now.getTime();
  const called = others.filter((entry) => {
    const wait = waits.get(entry.jobId);
    return (wait !== undefined && mustBeCalled(entry, wait, now)) || hasLostItsTime(entry, waits, now);
  });
  if (called.length === 0) return;
  await markCalled(
    tx,
    called.map(({ jobId }) => jobId),
  );
  for (const { workflowId } of called) tx.afterCommit({ type: 'signal', workflowId, signal: 'turn' });
}

/** Puts a job in its account's queue, and tells it what to wait for. If another job should go next, that one is signalled. */
export async function askForTurn(queue: LockedQueue, request: TurnRequest): Promise<GateAnswer> {
  const { tx, account } = queue;
  const now = tx.now.getTime();
  const { ticket, ownHolds } = request;
  const entry = entryFor(request);
  const { own: stored, hasOthers, hasClaims } = await glanceAtQueue(tx.db, account.id, entry.jobId);
  const rules = new AccountRules(tx.db, queue, now, { hasClaims });
  if (longestHold(ownHolds, now))
    return { hold: await rules.holdOf(entry, { ownHolds }), isQueued: false, leavesRoom: false };

  const others = hasOthers ? await rules.judge(await readHeads(tx.db, account.id, entry.jobId)) : [];
  if (stored?.line === entry.line) entry.lineServedAt = stored.lineServedAt?.getTime() ?? 0;
  const hasRoom = request.hasRoom && others.length === 0;
  const own = {
    ...entry,
    hold: await rules.holdOf(entry, { hasRoom }),
    isFavoured: others.length > 0 && (await rules.favours(entry)),
  };

  const waits = chooseWaits([own, ...others], now);
  const hold = waits.has(own.jobId) ? (waits.get(own.jobId) ?? null) : PARKED;
  if (!isSaved(stored, entry, ticket, hold)) await saveEntry(tx, account.id, entry, ticket.dueSince ?? null);
  await call(tx, others, waits);
  return {
    hold,
    isQueued: true,
    leavesRoom: hold === null && !hasRoom && (await rules.leavesRoom(entry)),
  };
}

/** Signals the job that should go next, unless it is on its way. */
export async function callNext(queue: LockedQueue): Promise<void> {
  const { tx, account } = queue;
  const now = tx.now.getTime();
  const heads = await new AccountRules(tx.db, queue, now).judge(await readHeads(tx.db, account.id, null));
  await call(tx, heads, chooseWaits(heads, now));
}

/** Call it after the job's new wait or status is stored, since that decides whether the jobs that follow it may go. */
export async function leaveQueue(queue: LockedQueue, job: Job): Promise<void> {
  if (await deleteEntry(queue.tx, job.id)) await callNext(queue);
}
