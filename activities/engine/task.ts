import type { Account } from '../../core/accounts/store/accounts.js';
import type { Problem } from '../../core/errors.js';
import type { Ending } from '../../core/jobs/ending.js';
import type { ChildJob, JobKind } from '../../core/jobs/job.js';
import type { Job } from '../../core/jobs/store/jobs.js';
import type { Hold, Waiting } from '../../core/jobs/waiting.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import type { Tx } from '../../core/store/store.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import type { Dependencies } from '../dependencies.js';

/** A job and its account, both locked. Only a job that connects a new account has none. */
export interface Locked {
  tx: Tx;
  job: Job;
  account: Account | undefined;
}

export type LockedWithAccount = Locked & { account: Account };

/** Stores what a step learnt, in the transaction that ends the step and books the next. */
export type Recorder<Context = LockedWithAccount> = (locked: Context) => Promise<void>;

interface TaskBase<Step extends string, Context> {
  /** The activity that the workflow runs for it. */
  step: Step;
  /** Reasons to wait that are the task's own. */
  holds?: Hold[];
  /** How often the step may fail before `giveUp`. */
  tries: number;
  /** Without it, the job fails. */
  giveUp?(locked: Context, problem: Problem): Promise<void>;
}

/** A step that makes requests as the account, and so must pass its gate. */
export interface GatedTask<Step extends string = string> extends TaskBase<Step, LockedWithAccount> {
  /** Reading the inbox is `unpaced`: it is metered and stops with the account, but takes no turn and spends no budget. */
  turn: Omit<Turn, 'jobId'> | 'unpaced';
  perform(linkedin: LinkedIn, dependencies: Dependencies): Promise<Recorder>;
}

/** A step that does not use the account's session. */
export interface OpenTask<Step extends string = string> extends TaskBase<Step, Locked> {
  turn?: undefined;
  perform(dependencies: Dependencies): Promise<Recorder<Locked>>;
}

export type Task<Step extends string = string> = GatedTask<Step> | OpenTask<Step>;

export type Next<Step extends string = string> = Task<Step> | Hold | Ending;

/** All that sets one kind of job apart: from what Postgres holds, its next step, a wait or its end. */
export interface Planner<Step extends string = string> {
  next(locked: Locked): Promise<Next<Step>>;
  /** When the job should end, if its next step comes at `from`. */
  estimate?(locked: Locked, from: number): Promise<number | null>;
  children?(locked: Locked): Promise<ChildJob[]>;
  /** Runs once the job's new wait is stored. */
  afterPlanning?(locked: Locked, waitedBefore: Waiting | null): Promise<void>;
}

export function withAccount(locked: Locked): LockedWithAccount {
  const { account, job } = locked;
  if (!account) throw new Error(`A ${job.kind} job needs an account.`);
  return { ...locked, account };
}

export function pacedTurnOf({ turn }: Task, job: Job): Turn | undefined {
  return typeof turn === 'object' ? { ...turn, jobId: job.id } : undefined;
}

export type Planners<Step extends string = string> = Record<JobKind, Planner<Step>>;
