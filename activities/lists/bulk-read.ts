import { assertFeedsNoCampaign } from '../../core/agents/limits.js';
import type { Problem } from '../../core/errors.js';
import type { Done, StepResult } from '../../core/jobs/answer.js';
import { DONE, done, STALE } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { type InputOf, inputOf } from '../../core/jobs/inputs.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { COLLECT_KINDS, type CollectKind } from '../../core/lists/collect.js';
import { addLeads } from '../../core/lists/lists.js';
import type { NewLead } from '../../core/lists/store/lists.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import type { PersonCard } from '../../core/people/person.js';
import { saveCards } from '../../core/people/save-profile.js';
import type { LeftOut } from '../../core/results/left-out.js';
import { completeness, type Missing } from '../../core/results/missing.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { PATIENT_TRIES } from '../jobs/failures.js';
import type { Locked } from '../jobs/lock.js';
import type { GatedWork } from '../jobs/step.js';

type Card = PersonCard & Pick<NewLead, 'company' | 'title' | 'fields'>;

/** Puts people into the job's list until it has added `most`, counts those as its progress, and gives the ids of all. */
export async function collectCards(
  { tx, job, account }: Locked,
  cards: readonly Card[],
  most = Infinity,
): Promise<{ personIds: string[]; passedOver: number }> {
  const { listId, needsApproval } = inputOf(job, ...COLLECT_KINDS);
  // A campaign may have begun on the list since the job did.
  if (needsApproval) await assertFeedsNoCampaign(tx.db, { id: listId });
  const personIds: string[] = [];
  let passedOver = 0;
  // Someone who is in the list already takes up no room, so what is left of the page may fit after all.
  for (let from = 0; from < cards.length && job.done < most; ) {
    const some = cards.slice(from, from + most - job.done);
    const saved = await saveCards(tx, account, some);
    const leads = saved.map(({ person, seen: { company, title, fields } }) => ({
      personId: person.id,
      company,
      title,
      fields,
    }));
    const added = job.done + (await addLeads(tx, listId, leads));
    passedOver += some.length - (added - job.done);
    updateJob(tx, job, { done: added, total: Math.max(job.total, added) });
    personIds.push(...saved.map(({ person }) => person.id));
    from += some.length;
  }
  return { personIds, passedOver };
}

const DISPENSABLE_TRIES = 4;

/** One read of a bulk job. What it gives stores the result, and names the job's place after it. */
interface Read<Place, State> {
  budget: Turn['kind'];
  /** Tells this read from the job's others. */
  key: string | number;
  perform(linkedin: LinkedIn): Promise<(locked: Locked) => Promise<Place>>;
  /** The place if the read cannot be made. Without it, the job fails. */
  otherwise?: (problem: Problem) => Place;
  /** The job is worth finishing without it, so it is not waited for long. */
  isDispensable?: true;
  /** Whether another read like it follows. */
  repeats?(state: State): boolean;
}

type OfJob<Kind extends CollectKind, Place, Result> = (
  input: InputOf<Kind>,
  place: Place,
  locked: Locked,
) => Promise<Result> | Result;

interface BulkRules<Kind extends CollectKind, Place, State> {
  kind: Kind;
  start: Place;
  /** All that the job's workflow is told. */
  stateOf: OfJob<Kind, Place, State>;
  resultOf: OfJob<Kind, Place, { missing: Missing[]; leftOut?: LeftOut[]; [count: string]: unknown }>;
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
    const { otherwise, isDispensable, repeats } = read;
    return {
      kind: 'paced',
      turn: {
        kind: read.budget,
        key: `${job.id}:${read.key}`,
        campaign: inputOf(job, ...COLLECT_KINDS).pace,
      },
      tries: isDispensable ? DISPENSABLE_TRIES : PATIENT_TRIES,
      canDoWithout: isDispensable,
      perform: async (linkedin) => {
        const keep = await read.perform(linkedin);
        return async (current) => this.#moveTo(current, await keep(current));
      },
      giveUp: otherwise && ((current, problem) => this.#passOver(current, problem, otherwise(problem))),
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
    const { missing, ...counts } = await this.#rules.resultOf(input, place, locked);
    const result = { listId: inputOf(job, ...COLLECT_KINDS).listId, ...counts, ...completeness(missing) };
    updateJob(tx, job, { total: job.done });
    await endJob(tx, job, { status: 'completed', result });
    return DONE;
  }

  #moveTo(locked: Locked, place: Place): Promise<Done<State>> {
    updateJob(locked.tx, locked.job, { state: JSON.stringify(place) });
    return this.open(locked);
  }

  async #passOver(locked: Locked, problem: Problem, next: Place): Promise<StepResult<State>> {
    if (problem.code !== 'forbidden') return this.#moveTo(locked, next);
    await endJob(locked.tx, locked.job, { status: 'failed', error: problem });
    return STALE;
  }
}

/** For a job that only pages through one thing. */
export interface Paging {
  hasMore: boolean;
}

export const whileMore = ({ hasMore }: Paging): boolean => hasMore;
