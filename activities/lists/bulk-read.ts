import type { Problem } from '../../core/errors.js';
import type { Done, StepResult } from '../../core/jobs/answer.js';
import { DONE, done, STALE } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { type InputOf, inputOf } from '../../core/jobs/inputs.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import type { Hold } from '../../core/jobs/waiting.js';
import { COLLECT_KINDS, type CollectKind } from '../../core/lists/collect.js';
import { readTally } from '../../core/lists/store/source-people.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import { type LeftOut, leftOutIfAny } from '../../core/results/left-out.js';
import { completeness, type Missing } from '../../core/results/missing.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import type { Spender } from '../jobs/extra-spend.js';
import { PATIENT_TRIES } from '../jobs/failures.js';
import type { Locked } from '../jobs/lock.js';
import type { GatedWork } from '../jobs/step.js';

const DISPENSABLE_TRIES = 4;

const PASSED_OVER = ['already_listed', 'removed', 'no_match', 'do_not_contact', 'unreadable'] as const;

/** Goes on after a read that was given up, unless the job's key may no longer fill its list. */
export async function unlessForbidden<State>(
  { tx, job }: Locked,
  problem: Problem,
  goOn: () => Promise<StepResult<State>>,
): Promise<StepResult<State>> {
  if (problem.code !== 'forbidden') return goOn();
  await endJob(tx, job, { status: 'failed', error: problem });
  return STALE;
}

/** One read of a bulk job. What it gives stores the result, and names the job's place after it. */
interface Read<Place, State> {
  budget: Turn['kind'];
  /** Tells this read from the job's others. */
  key: string | number;
  perform(linkedin: LinkedIn, spender: Spender): Promise<(locked: Locked) => Promise<Place>>;
  /** The place if the read cannot be made. Without it, the job fails. */
  otherwise?: (problem: Problem) => Place;
  /** The job is worth finishing without it, so it is not waited for long. */
  isDispensable?: true;
  /** What it waits for besides its turn. */
  holds?: Hold[];
  /** Whether another read like it follows. */
  repeats?(state: State): boolean;
}

type OfJob<Kind extends CollectKind, Place, Result> = (
  input: InputOf<Kind>,
  place: Place,
  locked: Locked,
) => Promise<Result> | Result;

interface Outcome {
  missing: Missing[];
  leftOut?: LeftOut[];
  [count: string]: unknown;
}

interface BulkRules<Kind extends CollectKind, Place, State> {
  kind: Kind;
  start: Place;
  /** All that the job's workflow is told. */
  stateOf: OfJob<Kind, Place, State>;
  /** `met` counts everyone whom a source has come across, whatever became of them. */
  resultOf(input: InputOf<Kind>, place: Place, locked: Locked, met: number): Promise<Outcome> | Outcome;
  /** For a job that went on past its failures, and in the end has nothing to show. */
  failureOf?: OfJob<Kind, Place, Problem | undefined>;
}

/** What the activities share of a job that keeps its place in `job.state`. */
export class BulkRead<Kind extends CollectKind, Place, State> {
  readonly #rules: BulkRules<Kind, Place, State>;

  constructor(rules: BulkRules<Kind, Place, State>) {
    this.#rules = rules;
  }

  load({ job }: Locked): { input: InputOf<Kind>; place: Place } {
    return { input: inputOf(job, this.#rules.kind), place: (job.state as Place | null) ?? this.#rules.start };
  }

  async open(locked: Locked): Promise<Done<State>> {
    const { input, place } = this.load(locked);
    return done(await this.#rules.stateOf(input, place, locked));
  }

  plan({ job }: Locked, read: Read<Place, State>): GatedWork<State> {
    const { otherwise, isDispensable, holds, repeats } = read;
    return {
      kind: 'paced',
      turn: {
        kind: read.budget,
        key: `${job.id}:${read.key}`,
        campaign: inputOf(job, ...COLLECT_KINDS).pace,
      },
      tries: isDispensable ? DISPENSABLE_TRIES : PATIENT_TRIES,
      canDoWithout: isDispensable,
      holds,
      perform: async (linkedin, { store }) => {
        const keep = await read.perform(linkedin, { store, job });
        return async (current) => this.moveTo(current, await keep(current));
      },
      giveUp:
        otherwise &&
        ((current, problem) =>
          unlessForbidden(current, problem, () => this.moveTo(current, otherwise(problem)))),
      repeats,
    };
  }

  async finish(locked: Locked): Promise<Done<void>> {
    const { tx, job } = locked;
    const { input, place } = this.load(locked);
    const error = await this.#rules.failureOf?.(input, place, locked);
    if (error) {
      await endJob(tx, job, { status: 'failed', error });
      return DONE;
    }
    const tally = await readTally(tx.db, job.id);
    const met = Object.values(tally).reduce((sum, count) => sum + count, 0);
    const { missing, leftOut = [], ...counts } = await this.#rules.resultOf(input, place, locked, met);
    const result = {
      listId: inputOf(job, ...COLLECT_KINDS).listId,
      added: job.done,
      ...counts,
      stoppedEarly: leftOut.some(({ reason }) => reason === 'stopped_early'),
      leftOut: [...leftOut, ...PASSED_OVER.flatMap((reason) => leftOutIfAny(tally[reason] ?? 0, reason))],
      ...completeness(missing),
    };
    updateJob(tx, job, { total: job.done });
    await endJob(tx, job, { status: 'completed', result });
    return DONE;
  }

  moveTo(locked: Locked, place: Place): Promise<Done<State>> {
    updateJob(locked.tx, locked.job, { state: JSON.stringify(place) });
    return this.open(locked);
  }
}

/** For a job that only pages through one thing. */
export interface Paging {
  hasMore: boolean;
}

export const whileMore = ({ hasMore }: Paging): boolean => hasMore;
