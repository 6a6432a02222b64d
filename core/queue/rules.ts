import { accountHolds } from '../accounts/holds.js';
import type { MemberAccounts } from '../accounts/store/accounts.js';
import { type Hold, longestHold } from '../jobs/waiting.js';
import {
  type Budget,
  budgetHolds,
  budgetLeft,
  capsOn,
  DAILY_CAP_OF,
  type Spending,
} from '../pacing/budget.js';
import { localDay } from '../pacing/calendar.js';
import { rhythmHolds, twinHolds } from '../pacing/rhythm.js';
import { earliestTurn } from '../pacing/schedule.js';
import { countSpentByKinds, lastSpendOf, readSpending } from '../pacing/store/ledger.js';
import type { Db } from '../store/database.js';
import { SECOND } from '../time.js';
import { type Contender, FAVOURED_SHARE, type QueueEntry, WHOLE_RESULT_KINDS } from './entry.js';
import { type Reads, reservedReads, reserveHolds } from './reserve.js';
import { readClaims } from './store/claims.js';

function remembered<Value>(cache: Map<string, Value>, key: unknown, make: () => Value): Value {
  const name = JSON.stringify(key);
  if (!cache.has(name)) cache.set(name, make());
  return cache.get(name) as Value;
}

/** Applies an account's pause, hours, gaps and caps to queue entries, as of one moment. It reads each budget once. */
export class AccountRules {
  readonly #spending = new Map<string, Promise<Spending>>();
  readonly #turns = new Map<string, Hold | null>();
  readonly #spentByFavoured = new Map<string, Promise<number>>();
  #reserved: number | undefined;
  #dayStart: number | undefined;

  constructor(
    private readonly db: Db,
    readonly member: MemberAccounts,
    private readonly now: number,
    { hasClaims = true } = {},
  ) {
    if (!hasClaims) this.#reserved = 0;
  }

  async judge(entries: readonly QueueEntry[]): Promise<Contender[]> {
    const contenders: Contender[] = [];
    for (const entry of entries)
      contenders.push({ ...entry, hold: await this.holdOf(entry), isFavoured: await this.favours(entry) });
    return contenders;
  }

  /** Every background job is favoured for its first turn of the day, so that none is starved by those that go ahead. */
  async favours({
    class: queueClass,
    kind,
    lastTurnAt,
    turn: { kind: budget },
  }: QueueEntry): Promise<boolean> {
    if (queueClass !== 'background') return false;
    const { account } = this.member;
    this.#dayStart ??= localDay(this.now, account.timeZone).start;
    if (lastTurnAt < this.#dayStart) return true;
    if (!WHOLE_RESULT_KINDS.includes(kind)) return false;
    if (budget === 'other') return true;
    const since = new Date(this.#dayStart);
    const spent = await remembered(this.#spentByFavoured, budget, () =>
      countSpentByKinds(this.db, account, { budget, kinds: WHOLE_RESULT_KINDS, since }),
    );
    return spent < FAVOURED_SHARE * capsOn(account, this.now)[DAILY_CAP_OF[budget]];
  }

  /** What keeps an entry from its turn, apart from other jobs. With `hasRoom`, its budget is known to allow it. */
  async holdOf(
    entry: QueueEntry,
    { ownHolds = [] as readonly Hold[], hasRoom = false } = {},
  ): Promise<Hold | null> {
    const { account, twins } = this.member;
    const { turn } = entry;
    const longest = longestHold(
      [
        ...accountHolds(account),
        { reason: 'account_paused', until: account.paused ? null : 0 },
        ...rhythmHolds(account.rhythm, account.lastActionAt?.getTime() ?? 0, turn),
        ...twins.flatMap((twin) => twinHolds(twin, turn, account.pace)),
        ...(await this.#campaignGap(entry)),
        ...(hasRoom ? [] : await this.#budgetHolds(entry, 0)),
        ...ownHolds,
      ],
      this.now,
    );
    return remembered(this.#turns, [longest, turn.campaign], () =>
      earliestTurn(account, turn.campaign, longest, this.now),
    );
  }

  /** Whether its budget would allow another such turn after this one. */
  async leavesRoom(entry: QueueEntry): Promise<boolean> {
    return !longestHold(await this.#budgetHolds(entry, 1), this.now);
  }

  /** With an entry, it counts for that entry's campaign, and leaves out what the entry has already paid. */
  spendingOf(budget: Budget, entry?: QueueEntry): Promise<Spending> {
    const key = entry?.mayBePaid ? entry.turn.key : undefined;
    const campaignId = entry?.turn.campaign?.dailyLimit ? entry.ownerId : undefined;
    return remembered(this.#spending, [budget, key, campaignId], () =>
      readSpending(this.db, this.member.account, { budget, key, campaignId }, this.now),
    );
  }

  async #budgetHolds(entry: QueueEntry, moreSpent: number): Promise<Hold[]> {
    const { account } = this.member;
    const { kind: budget, campaign } = entry.turn;
    if (budget === 'other') return [];
    const stored = await this.spendingOf(budget, entry);
    const spent = {
      ...stored,
      today: stored.today + moreSpent,
      todayByCampaign: stored.todayByCampaign + moreSpent,
    };
    const holds: Hold[] = [
      {
        reason: budget === 'invitation' ? 'invitation_limit' : 'search_limit',
        until: account.rests[budget] ?? 0,
      },
      ...budgetHolds(account, { budget, spent, campaignLimit: campaign?.dailyLimit }, this.now),
    ];
    const isBackgroundRead = ['background', 'watch'].includes(entry.class) && budget === 'profile';
    return isBackgroundRead ? [...holds, ...(await this.#reserveHolds(entry, spent))] : holds;
  }

  async #reserveHolds({ lastTurnAt, told }: QueueEntry, profiles: Spending): Promise<Hold[]> {
    const { account } = this.member;
    this.#reserved ??= await this.#countReserved();
    const left = budgetLeft(account, 'profile', profiles, this.now);
    const wasHeld = told?.reason === 'reads_reserved';
    return reserveHolds(account, { left, reserved: this.#reserved, lastTurnAt, wasHeld }, this.now);
  }

  async #countReserved(): Promise<number> {
    const { account } = this.member;
    const claims = await readClaims(this.db, account, this.now);
    const left: Reads['left'] = {};
    for (const { budget } of claims)
      left[budget] ??= budgetLeft(account, budget, await this.spendingOf(budget), this.now);
    return reservedReads(account, { claims, left }, this.now);
  }

  async #campaignGap({ turn, ownerId, jobId, lastTurnAt }: QueueEntry): Promise<Hold[]> {
    if (!turn.campaign?.minGapSeconds) return [];
    const gapMs = turn.campaign.minGapSeconds * SECOND;
    if (ownerId === jobId) return [{ reason: 'gap', until: lastTurnAt + gapMs }];
    const last = await lastSpendOf(this.db, this.member.account, ownerId, new Date(this.now - gapMs));
    return [{ reason: 'gap', until: (last?.getTime() ?? 0) + gapMs }];
  }
}
