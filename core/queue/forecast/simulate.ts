import { DAY } from '../../time.js';
import { QUEUE_CLASSES } from '../entry.js';
import { AccountDays, type AccountLoad } from './account-days.js';
import { type Cost, DayRoom, type Resource, unitsThatFit } from './day-room.js';
import { type Demand, type Steps, TRACE, type Workload } from './workload.js';

/** An account with all of its work, the oldest first. */
export interface Agenda {
  account: AccountLoad;
  workloads: Workload[];
}

/** Told of all work as it is done. `day` counts from today. */
export type Observer = (work: {
  jobId: string;
  day: number;
  at: number;
  units: number;
  stepsPerUnit: Steps;
}) => void;

interface Turn {
  workload: Workload;
  demand: Demand;
  cost: Cost;
}

/** The simulation stops after one of these numbers of weeks, and projects the rest from the second half of that time. */
const CHECKPOINT_WEEKS = [8, 16, 32, 64];
/** It stops early once it has weighed this many demands, so that a crowded account stays cheap. */
const ENOUGH_EFFORT = 20_000;
const FURTHEST_MS = 40_000 * DAY;

const sum = (numbers: readonly number[]): number => numbers.reduce((total, one) => total + one, 0);

/** Workloads that go one after another. Most are alone in their line. */
class Line {
  readonly #workloads: Workload[] = [];
  #finished = 0;
  #backlogBefore = 0;

  add(workload: Workload): void {
    this.#workloads.push(workload);
  }

  /** The first that has work left. */
  get head(): Workload | undefined {
    while (typeof this.#workloads[this.#finished]?.endsAt() === 'number') this.#finished++;
    return this.#workloads[this.#finished];
  }

  startMeasuring(): void {
    this.#backlogBefore = this.#backlog();
  }

  /** Work that is unfinished at the time `at` goes on at the rate of the `measuredMs` before it. */
  ends(at: number, measuredMs: number): [Workload, number | null][] {
    const done = this.#backlogBefore - this.#backlog();
    let ahead = 0;
    return this.#workloads.map((workload) => {
      ahead += workload.backlog();
      const remainingMs = ahead > TRACE ? (ahead / Math.max(0, done)) * measuredMs : 0;
      const projected = remainingMs > FURTHEST_MS ? null : at + remainingMs + (workload.tailMs ?? 0);
      return [workload, workload.endsAt() ?? projected];
    });
  }

  #backlog(): number {
    return sum(this.#workloads.map((workload) => workload.backlog()));
  }
}

/** Plays one account's days by the rules of its queue. */
class AccountSimulation {
  readonly lines: Line[];
  readonly isStopped: boolean;
  effort = 0;
  readonly #days: AccountDays;
  readonly #servedToday = new Set<Workload>();

  constructor({ account, workloads }: Agenda, now: number) {
    const lines = new Map<string | Workload, Line>();
    for (const workload of workloads) {
      const key = workload.line ?? workload;
      const line = lines.get(key) ?? new Line();
      line.add(workload);
      lines.set(key, line);
    }
    this.lines = [...lines.values()];
    this.isStopped = account.isStopped;
    this.#days = new AccountDays(account, now);
  }

  get hasWork(): boolean {
    return !this.isStopped && this.lines.some(({ head }) => head);
  }

  playDay(day: number, observe: Observer | undefined): void {
    const room = new DayRoom(this.#days);
    const open = this.#heads();
    this.#servedToday.clear();
    for (const workload of open) workload.beginDay?.(room.morningOf(workload));
    for (let turns = this.#nextTurns(room); turns.length > 0; turns = this.#nextTurns(room)) {
      const units = takeEqualShares(turns);
      for (const { workload, demand, cost } of turns) {
        const at = room.timeOf(workload, cost);
        observe?.({ jobId: workload.jobId, day, at, units, stepsPerUnit: demand.stepsPerUnit });
        demand.serve(units, at);
        this.#servedToday.add(workload);
      }
    }
    this.#days.invite(room.budgets.invitation.used);
    for (const settlement of open.flatMap((workload) => workload.takeSettlements?.() ?? []))
      this.#days.settle(settlement);
  }

  #heads(): Workload[] {
    return this.lines.flatMap(({ head }) => head ?? []);
  }

  /** Those of the first class in which anything can go. */
  #nextTurns(room: DayRoom): Turn[] {
    const heads = this.#heads();
    for (const queueClass of QUEUE_CLASSES) {
      const turns = heads.flatMap(
        (workload) => this.#firstTurnOf(workload, workload.demands(queueClass), room) ?? [],
      );
      if (turns.length > 0) return this.#favouredOf(turns, room) ?? turns;
    }
    return [];
  }

  /** While a favoured workload has some of its share left, the others of its class get only their first turn of the day. */
  #favouredOf(turns: readonly Turn[], room: DayRoom): Turn[] | undefined {
    const favoured = turns
      .filter(({ workload }) => workload.isFavoured)
      .map((turn) => ({ ...turn, cost: room.favouredCostOf(turn.cost) }))
      .filter(({ cost }) => unitsThatFit(cost) > TRACE);
    if (favoured.length === 0) return undefined;
    const firstTurns = turns
      .filter(({ workload }) => !workload.isFavoured && !this.#servedToday.has(workload))
      .map((turn) => ({ ...turn, demand: { ...turn.demand, units: Math.min(1, turn.demand.units) } }));
    return firstTurns.length > 0 ? firstTurns : favoured;
  }

  #firstTurnOf(workload: Workload, demands: readonly Demand[], room: DayRoom): Turn | undefined {
    for (const demand of demands) {
      this.effort++;
      const cost = room.costOf(workload, demand.stepsPerUnit);
      if (unitsThatFit(cost) > TRACE) return { workload, demand, cost };
    }
    return undefined;
  }
}

/** Lets all advance by the same number of units, until one is done or a resource is used up, and returns that number. */
function takeEqualShares(turns: readonly Turn[]): number {
  const amounts = new Map<Resource, number>();
  for (const { resource, amount } of turns.flatMap(({ cost }) => cost))
    amounts.set(resource, (amounts.get(resource) ?? 0) + amount);
  const together = [...amounts].map(([resource, amount]) => ({ resource, amount }));
  const units = Math.min(unitsThatFit(together), ...turns.map(({ demand }) => demand.units));
  for (const { resource, amount } of together) resource.used += units * amount;
  return units;
}

/**
 * Plays the coming days of some accounts, and returns when each job ends, or null if its accounts never let it. Work flows as
 * fractions: each day, one class after another shares out what is left of the budgets and the working hours.
 */
export function simulate(
  agendas: readonly Agenda[],
  now: number,
  observe?: Observer,
): Map<string, number | null> {
  const simulations = agendas.map((agenda) => new AccountSimulation(agenda, now));
  let day = 0;
  function playUntil(lastDay: number): void {
    for (; day < lastDay; day++)
      for (const simulation of simulations) if (simulation.hasWork) simulation.playDay(day, observe);
  }
  for (const weeks of CHECKPOINT_WEEKS) {
    playUntil((weeks / 2) * 7);
    for (const line of simulations.flatMap(({ lines }) => lines)) line.startMeasuring();
    playUntil(weeks * 7);
    const hasDoneEnough = sum(simulations.map(({ effort }) => effort)) > ENOUGH_EFFORT;
    if (hasDoneEnough || !simulations.some(({ hasWork }) => hasWork)) break;
  }

  // A campaign with several senders ends with the last of them.
  const ends = new Map<string, number | null>();
  for (const { lines, isStopped } of simulations) {
    for (const [workload, projected] of lines.flatMap((line) =>
      line.ends(now + day * DAY, (day / 2) * DAY),
    )) {
      const end = isStopped ? workload.endsAt() : projected;
      const others = ends.get(workload.jobId);
      ends.set(
        workload.jobId,
        end === null || others === null ? null : Math.ceil(Math.max(end, others ?? now)),
      );
    }
  }
  return ends;
}
