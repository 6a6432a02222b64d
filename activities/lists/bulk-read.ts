import { assertFeedsNoCampaign } from '../../core/agents/limits.js';
import type { Problem } from '../../core/errors.js';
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
import type { GatedStep, GatedWork, NoInput, Transaction } from '../jobs/step.js';
import { STALE } from '../jobs/step.js';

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
    const done = job.done + (await addLeads(tx, listId, leads));
    passedOver += some.length - (done - job.done);
    updateJob(tx, job, { done, total: Math.max(job.total, done) });
    personIds.push(...saved.map(({ person }) => person.id));
    from += some.length;
  }
  return { personIds, passedOver };
}

const DISPENSABLE_TRIES = 4;

/** One read of a bulk job. What it gives stores the result, and names the job's place after it. */
interface Read<Place> {
  budget: Turn['kind'];
  /** Tells this read from the job's others. */
  key: string | number;
  perform(linkedin: LinkedIn): Promise<(locked: Locked) => Promise<Place>>;
  /** The place if the read cannot be made. Without it, the job fails. */
  otherwise?: (problem: Problem) => Place;
  /** The job is worth finishing without it, so it is not waited for long. */
  isDispensable?: true;
}

type OfJob<Kind extends CollectKind, Place, Result> = (
  input: InputOf<Kind>,
  place: Place,
  locked: Locked,
) => Promise<Result> | Result;

export interface BulkRead<Kind extends CollectKind, Place, State> {
  open: Transaction<NoInput, State>;
  finish: Transaction<NoInput, void>;
  /** `readOf` gives nothing if there is no more to read. */
  step(
    readOf: OfJob<Kind, Place, Read<Place> | undefined>,
    repeats?: (state: State) => boolean,
  ): GatedStep<NoInput, State>;
}

/** The activities of a job that keeps its place in `job.state`. Its workflow is told only what `stateOf` gives. */
export function bulkRead<Kind extends CollectKind, Place, State>({
  kind,
  start,
  stateOf,
  resultOf,
  failureOf,
}: {
  kind: Kind;
  start: Place;
  stateOf: OfJob<Kind, Place, State>;
  resultOf: OfJob<Kind, Place, { missing: Missing[]; leftOut?: LeftOut[]; [count: string]: unknown }>;
  /** For a job that went on past its failures, and in the end has nothing to show. */
  failureOf?: OfJob<Kind, Place, Problem | undefined>;
}): BulkRead<Kind, Place, State> {
  const ask = async <Result>(locked: Locked, of: OfJob<Kind, Place, Result>): Promise<Result> =>
    of(inputOf(locked.job, kind), (locked.job.state as Place | null) ?? start, locked);
  const moveTo = (locked: Locked, place: Place): Promise<State> => {
    updateJob(locked.tx, locked.job, { state: JSON.stringify(place) });
    return ask(locked, stateOf);
  };
  return {
    open: (locked) => ask(locked, stateOf),
    async finish(locked): Promise<void> {
      const { tx, job } = locked;
      const error = failureOf && (await ask(locked, failureOf));
      if (error) return endJob(tx, job, { status: 'failed', error });
      const { missing, ...counts } = await ask(locked, resultOf);
      const result = { listId: inputOf(job, ...COLLECT_KINDS).listId, ...counts, ...completeness(missing) };
      updateJob(tx, job, { total: job.done });
      await endJob(tx, job, { status: 'completed', result });
    },
    step: (readOf, repeats) => async (locked) => {
      const read = await ask(locked, readOf);
      if (!read) return STALE;
      const { otherwise, isDispensable } = read;
      const work: GatedWork<State> = {
        turn: {
          kind: read.budget,
          key: `${locked.job.id}:${read.key}`,
          campaign: inputOf(locked.job, ...COLLECT_KINDS).pace,
        },
        tries: isDispensable ? DISPENSABLE_TRIES : PATIENT_TRIES,
        canDoWithout: isDispensable,
        async perform(linkedin) {
          const keep = await read.perform(linkedin);
          return async (current) => moveTo(current, await keep(current));
        },
        giveUp:
          otherwise &&
          (async (current, problem) => {
            if (problem.code !== 'forbidden') return moveTo(current, otherwise(problem));
            await endJob(current.tx, current.job, { status: 'failed', error: problem });
            return STALE;
          }),
        repeats,
      };
      return work;
    },
  };
}

/** For a job that only pages through one thing. */
export interface Paging {
  hasMore: boolean;
}

export const whileMore = ({ hasMore }: Paging): boolean => hasMore;
