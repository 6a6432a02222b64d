import type { Account } from '../../core/accounts/store/accounts.js';
import type { Problem } from '../../core/errors.js';
import type { Hold } from '../../core/jobs/waiting.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import type { Dependencies } from '../dependencies.js';
import type { Locked } from './lock.js';

/** In place of a result: Postgres no longer agrees with what the workflow holds, so nothing was done. */
export const STALE = Symbol('stale');
export type Stale = typeof STALE;

/** Stores what a step learnt, in the transaction that ends the step, and gives its result. */
export type Recorder<Result, Context = Locked> = (locked: Context) => Promise<Result | Stale>;

interface WorkBase<Result, Context> {
  /** Reasons to wait that are the step's own. */
  holds?: Hold[];
  /** How often it may fail before it is given up. */
  tries: number;
  /** Without it, giving up throws in the workflow. */
  giveUp?(locked: Context, problem: Problem): Promise<Result | Stale>;
  /** Whether to book a turn for one more such step, and with a list, what else that must wait for. */
  repeats?(result: Result, locked: Context): boolean | Hold[];
  /** When the job should end, if this step comes at `from`. */
  estimate?(locked: Context, from: number): Promise<number | null>;
}

/** Reads, unpaced, as another account of the tenant. If that turns out to be signed out, the read is left undone. */
export type AsAccount = (account: Account, read: (linkedin: LinkedIn) => Promise<void>) => Promise<void>;

/** Requests that are made as the account, and so must pass its gate. */
export interface GatedWork<Result> extends WorkBase<Result, Locked> {
  /** Reading the inbox is `unpaced`: it is metered and stops with the account, but takes no turn and spends no budget. */
  turn: Omit<Turn, 'jobId'> | 'unpaced';
  /** Campaign work waits for an operation that is rested. With this, it gives up the step instead. */
  canDoWithout?: true;
  perform(linkedin: LinkedIn, dependencies: Dependencies, asAccount: AsAccount): Promise<Recorder<Result>>;
}

/** Work that does not use the account's session. */
export interface OpenWork<Result, Context = Locked> extends WorkBase<Result, Context> {
  turn?: undefined;
  perform(dependencies: Dependencies): Promise<Recorder<Result, Context>>;
}

export type Work<Result> = GatedWork<Result> | OpenWork<Result>;

/** What a step finds under the lock: its work, a wait that has nothing to do with the gate, or that no request is needed. */
export type Prepared<Result> = Work<Result> | Hold | { result: Result } | Stale;

/** One named thing that a workflow can have done on LinkedIn. It knows nothing of what comes before or after it. */
export type GatedStep<Input, Result> = (
  locked: Locked,
  input: Input,
) => Promise<Prepared<Result>> | Prepared<Result>;

/** One named thing that a workflow can read or change in Postgres, in one transaction. */
export type Transaction<Input, Result> = (locked: Locked, input: Input) => Promise<Result | Stale>;

/** For a step that takes nothing but its job. */
export type NoInput = Record<never, never>;
