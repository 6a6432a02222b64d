import type { Budget } from '../../pacing/budget.js';
import { directCallMs, meanStepMs, meanWriteMs } from '../../pacing/step-time.js';
import { SECOND } from '../../time.js';
import { FAVOURED_SHARE } from '../entry.js';
import type { AccountDays } from './account-days.js';
import { Shift } from './shift.js';
import type { Morning, Steps, Workload } from './workload.js';

/** Something that a day has only so much of: a budget, or time. */
export interface Resource {
  size: number;
  used: number;
}

/** What one unit of work takes of each resource. */
export type Cost = { resource: Resource; amount: number }[];

/** What a workload has to itself: its own hours, its least gap and its daily limit. */
interface OwnRoom {
  shift: Shift;
  time: Resource;
  limits: Partial<Record<Budget, Resource>>;
}

const WRITES: (keyof Steps)[] = ['invitation', 'message', 'engagement', 'otherWrite'];

const resourceOf = (size: number): Resource => ({ size, used: 0 });

/** How many units fit into what is left. */
export function unitsThatFit(cost: Cost): number {
  return cost.reduce(
    (most, { resource, amount }) => Math.min(most, (resource.size - resource.used) / amount),
    Infinity,
  );
}

/** One day of an account, which its workloads use up. Making one moves the account on to its next day. */
export class DayRoom {
  readonly budgets: Record<Budget, Resource>;
  readonly #days: AccountDays;
  readonly #from: number;
  readonly #shift: Shift;
  readonly #stepTime: Resource;
  readonly #writeTime: Resource;
  /** Direct calls keep no working hours. */
  readonly #wholeDay: Shift;
  readonly #directTime: Resource;
  readonly #favouredShares: Map<Resource, Resource>;
  readonly #ownRooms = new Map<Workload, OwnRoom>();

  constructor(days: AccountDays) {
    const left = Object.entries(days.advance());
    this.budgets = Object.fromEntries(left.map(([budget, size]) => [budget, resourceOf(size)])) as Record<
      Budget,
      Resource
    >;
    this.#favouredShares = new Map(
      Object.values(this.budgets).map((budget) => [budget, resourceOf(FAVOURED_SHARE * budget.size)]),
    );
    this.#days = days;
    this.#from = Math.max(days.now, days.account.rests.all ?? 0);
    this.#shift = new Shift(days.workingSpans(), this.#from, days.account.pace.breaks);
    this.#stepTime = resourceOf(this.#shift.workMs);
    this.#writeTime = resourceOf(this.#shift.workMs);
    this.#wholeDay = new Shift([days.day], this.#from, null);
    this.#directTime = resourceOf(this.#wholeDay.workMs);
  }

  morningOf(workload: Workload): Morning {
    const { shift } = this.#ownRoomOf(workload);
    return {
      opensAt: shift.timeAfter(0),
      closesAt: shift.closesAt ?? this.#days.day.end,
      roomFor: (steps) => Math.max(0, unitsThatFit(this.costOf(workload, steps))),
    };
  }

  costOf(workload: Workload, steps: Steps): Cost {
    const { pace } = this.#days.account;
    const own = this.#ownRoomOf(workload);
    const cost: Cost = [];
    let stepCount = 0;
    let stepMs = 0;
    let writeMs = 0;
    for (const [kind, amount] of Object.entries(steps) as [keyof Steps, number][]) {
      const budget = kind === 'otherWrite' ? 'other' : kind;
      stepCount += amount;
      stepMs += amount * (workload.pace ? meanStepMs : directCallMs)(pace, budget);
      if (WRITES.includes(kind)) writeMs += amount * meanWriteMs(pace);
      if (budget === 'other') continue;
      own.limits[budget] ??= resourceOf(workload.pace?.dailyLimit ?? Infinity);
      cost.push({ resource: this.budgets[budget], amount }, { resource: own.limits[budget], amount });
    }
    if (workload.pace) {
      const ownGapsMs = stepCount * (workload.pace.minGapSeconds ?? 0) * SECOND;
      cost.push(
        { resource: this.#stepTime, amount: stepMs },
        { resource: this.#writeTime, amount: writeMs },
        { resource: own.time, amount: Math.max(stepMs, writeMs, ownGapsMs) },
      );
    } else {
      cost.push({ resource: this.#directTime, amount: stepMs }, { resource: own.time, amount: stepMs });
    }
    return cost.filter(({ amount }) => amount > 0);
  }

  /** The cost of the same work if it goes ahead of its class. */
  favouredCostOf(cost: Cost): Cost {
    const shares = cost.flatMap(({ resource, amount }) => {
      const share = this.#favouredShares.get(resource);
      return share ? { resource: share, amount } : [];
    });
    return [...cost, ...shares];
  }

  /** The time by which all that has been spent so far is done, as far as it stands in the way of work with this cost. */
  timeOf(workload: Workload, cost: Cost): number {
    const own = this.#ownRoomOf(workload);
    const shifts = new Map([
      [this.#stepTime, this.#shift],
      [this.#writeTime, this.#shift],
      [this.#directTime, this.#wholeDay],
      [own.time, own.shift],
    ]);
    return Math.max(...cost.map(({ resource }) => shifts.get(resource)?.timeAfter(resource.used) ?? 0));
  }

  #ownRoomOf(workload: Workload): OwnRoom {
    const known = this.#ownRooms.get(workload);
    if (known) return known;
    const days = this.#days;
    const from = Math.max(this.#from, workload.notBefore ?? 0);
    const shift = workload.pace
      ? new Shift(days.workingSpans(workload.pace.workingHours), from, days.account.pace.breaks)
      : new Shift([days.day], from, null);
    const own = { shift, time: resourceOf(shift.workMs), limits: {} };
    this.#ownRooms.set(workload, own);
    return own;
  }
}
