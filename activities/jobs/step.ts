// The step protocol. A step looks at Postgres and returns a `Plan`. If that is work, `runStep` takes it through the account's
// gate, calls `perform` to make the requests, and then calls the `Recorder` that `perform` returned in a second transaction.

import type { Account } from '../../core/accounts/store/accounts.js';
import type { Problem } from '../../core/errors.js';
import type { StepResult } from '../../core/jobs/answer.js';
import type { Hold } from '../../core/jobs/waiting.js';
import type { Labeller } from '../../core/labels/labeller.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import type { Ticket } from '../../core/queue/entry.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import type { Dependencies } from '../dependencies.js';
import type { Locked } from './lock.js';

/** Stores what a step learned, in the transaction that ends the step. If it throws, none of its writes are kept. */
export type Recorder<Result> = (locked: Locked) => Promise<StepResult<Result>>;

/** What all work may say about its waits, its failures and the step that follows it. */
export interface WorkRules<Result> {
  /** Reasons to wait that are the step's own. */
  holds?: Hold[];
  /** Its place in the account's queue, if it is paced. Without it, the work is a plain direct call or background work. */
  ticket?: Ticket;
  /** How often it may fail before it is given up. */
  tries: number;
  /** Records that the step was given up. Without it, the workflow gets a `StepFailed`. */
  giveUp?(locked: Locked, problem: Problem): Promise<StepResult<Result>>;
  /** Whether to ask for a turn for one more such step. */
  repeats?(result: Result): boolean;
  /** What that next step must wait for besides the gate. */
  nextHolds?(result: Result): Hold[];
}

/** Reads, unpaced, as another account of the tenant. If that account turns out to be signed out, the read is skipped. */
export type AsAccount = (account: Account, read: (linkedin: LinkedIn) => Promise<void>) => Promise<void>;

/** Paced work takes a turn and spends a budget. Unpaced work, such as reading the inbox, is only metered and stops with the account. */
export type Pacing = { kind: 'paced'; turn: Turn } | { kind: 'unpaced' };

/** Requests that are made as the account, and so must pass its gate. */
export type GatedWork<Result> = Pacing &
  WorkRules<Result> & {
    /** Campaign work normally waits for a read that LinkedIn has stopped answering. With this, it gives up the step instead. */
    canDoWithout?: true;
    perform(linkedin: LinkedIn, dependencies: Dependencies, asAccount: AsAccount): Promise<Recorder<Result>>;
  };

/** Work that does not use the account's session. */
export interface SessionlessWork<Result> extends WorkRules<Result> {
  kind: 'sessionless';
  perform(dependencies: Dependencies): Promise<Recorder<Result>>;
}

export type Work<Result> = GatedWork<Result> | SessionlessWork<Result>;

/** A wait that has nothing to do with the gate. */
export interface Wait {
  kind: 'wait';
  hold: Hold;
}

/** What a step finds under the lock: work to do, a reason to wait, or that it needs no request. */
export type Plan<Result> = Work<Result> | Wait | StepResult<Result>;

/** One named thing that a workflow can have done on LinkedIn. It knows nothing of what comes before or after it. */
export type Step<Input, Result> = (locked: Locked, input: Input) => Promise<Plan<Result>> | Plan<Result>;

/** One named thing that a workflow can read or change in Postgres, in one transaction. */
export type Transaction<Input, Result> = (
  locked: Locked,
  input: Input,
  labeller: Labeller,
) => Promise<StepResult<Result>>;

/** Temporal may repeat a read after a temporary failure. No retry policy may repeat a write. */
export type Risk = 'read' | 'write';
