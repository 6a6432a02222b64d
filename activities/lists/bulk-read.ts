import { endJob } from '../../core/jobs/ending.js';
import { type Job, updateJob } from '../../core/jobs/store/jobs.js';
import type { CollectInput, CollectKind } from '../../core/lists/collect.js';
import { addLeads } from '../../core/lists/lists.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import type { PersonCard } from '../../core/people/person.js';
import { saveCards } from '../../core/people/save-profile.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { PATIENT_TRIES } from '../jobs/failures.js';
import type { Locked } from '../jobs/lock.js';
import type { GatedStep, GatedWork, NoInput, Transaction } from '../jobs/step.js';
import { STALE } from '../jobs/step.js';

/** Puts people into the job's list, counts them as its progress, and gives their ids. */
export async function collectCards(
  { tx, job, account }: Locked,
  cards: readonly (PersonCard & { company?: string | null; title?: string | null })[],
): Promise<string[]> {
  const saved = await saveCards(tx, account, cards);
  const added = await addLeads(
    tx,
    listIdOf(job),
    saved.map(({ person, seen: { company, title } }) => ({ personId: person.id, company, title })),
  );
  updateJob(tx, job, { done: job.done + added, total: Math.max(job.total, job.done + added) });
  return saved.map(({ person }) => person.id);
}

const listIdOf = (job: Job): string => (job.input as { listId: string }).listId;

/** One read of a bulk job. What it gives stores the result, and names the job's place after it. */
interface Read<Place> {
  budget: Turn['kind'];
  /** Tells this read from the job's others. */
  key: string | number;
  perform(linkedin: LinkedIn): Promise<(locked: Locked) => Promise<Place>>;
  /** The place if the read cannot be made. Without it, the job fails. */
  otherwise?: Place;
}

type OfJob<Kind extends CollectKind, Place, Result> = (
  input: CollectInput<Kind>,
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
  start,
  stateOf,
  resultOf,
}: {
  start: Place;
  stateOf: OfJob<Kind, Place, State>;
  resultOf: OfJob<Kind, Place, object>;
}): BulkRead<Kind, Place, State> {
  const ask = async <Result>(locked: Locked, of: OfJob<Kind, Place, Result>): Promise<Result> =>
    of(locked.job.input as CollectInput<Kind>, (locked.job.state as Place | null) ?? start, locked);
  const moveTo = (locked: Locked, place: Place): Promise<State> => {
    updateJob(locked.tx, locked.job, { state: JSON.stringify(place) });
    return ask(locked, stateOf);
  };
  return {
    open: (locked) => ask(locked, stateOf),
    async finish(locked): Promise<void> {
      const { tx, job } = locked;
      const result = { listId: listIdOf(job), ...(await ask(locked, resultOf)) };
      updateJob(tx, job, { total: job.done });
      await endJob(tx, job, { status: 'completed', result });
    },
    step: (readOf, repeats) => async (locked) => {
      const read = await ask(locked, readOf);
      if (!read) return STALE;
      const { otherwise } = read;
      const work: GatedWork<State> = {
        turn: {
          kind: read.budget,
          key: `${locked.job.id}:${read.key}`,
          campaign: (locked.job.input as CollectInput<Kind>).pace,
        },
        tries: PATIENT_TRIES,
        async perform(linkedin) {
          const keep = await read.perform(linkedin);
          return async (current) => moveTo(current, await keep(current));
        },
        giveUp: otherwise ? (current) => moveTo(current, otherwise) : undefined,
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
