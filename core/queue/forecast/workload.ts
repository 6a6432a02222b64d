import type { Budget } from '../../pacing/budget.js';
import type { CampaignPace } from '../../pacing/pace.js';
import type { QueueClass } from '../entry.js';

/** The forecast counts in fractions, and takes anything less than this for nothing. */
export const TRACE = 1e-4;

/** Numbers of steps, by the budget that they spend. `other` is a read that spends none, and `otherWrite` is such a write. */
export type Steps = Partial<Record<Budget | 'other' | 'otherWrite', number>>;

/** Work that could be done now, in units that all cost the same, such as leads at one step. */
export interface Demand {
  units: number;
  stepsPerUnit: Steps;
  /** Reports that some of the units were done by the time `at`. */
  serve(units: number, at: number): void;
}

/** What a workload sees of its account when a day begins. */
export interface Morning {
  opensAt: number;
  /** Work that falls due after this time is left for another day. */
  closesAt: number;
  /** How many units would fit into the day if the workload had the account to itself. */
  roomFor(stepsPerUnit: Steps): number;
}

/** Invitations that stop being pending at the time `at`. */
export interface Settlement {
  count: number;
  at: number;
}

/** What one job still asks of one account. A forecast uses it up. */
export interface Workload {
  readonly jobId: string;
  /** Null for a direct call. */
  readonly pace: CampaignPace | null;
  /** Workloads in the same line go one after another. All others of a class take turns. */
  readonly line?: string;
  /** It goes ahead of the rest of its class, within the favoured share of each budget. */
  readonly isFavoured?: boolean;
  readonly notBefore?: number;
  /** The longest that its last unit can still take once it has begun, such as the waits of a sequence. */
  readonly tailMs?: number;
  beginDay?(morning: Morning): void;
  /** Those that it has come to expect since it was last asked. */
  takeSettlements?(): Settlement[];
  /** The most urgent comes first. */
  demands(queueClass: QueueClass): Demand[];
  /** The units that wait for the account. */
  backlog(): number;
  /** Null while it has work left. */
  endsAt(): number | null;
}

export interface Phase {
  units: number;
  stepsPerUnit: Steps;
}

/** Work that goes through its phases in order, and waits for nothing but its account. */
export function phasedWorkload(
  job: Pick<Workload, 'jobId' | 'pace' | 'line' | 'isFavoured' | 'notBefore'>,
  phases: readonly Phase[],
  backgroundClass: QueueClass = 'background',
): Workload {
  const ownClass = job.pace ? backgroundClass : 'direct';
  const remaining = phases.filter(({ units }) => units > TRACE).map((phase) => ({ ...phase, serve }));
  let lastStepAt = 0;

  function serve(units: number, at: number): void {
    const [phase] = remaining;
    if (!phase) return;
    phase.units -= units;
    if (phase.units <= TRACE) remaining.shift();
    lastStepAt = at;
  }

  return {
    ...job,
    demands: (queueClass) => (queueClass === ownClass ? remaining.slice(0, 1) : []),
    backlog: () => remaining.reduce((sum, { units }) => sum + units, 0),
    endsAt: () => (remaining.length === 0 ? lastStepAt : null),
  };
}
