import { type Job, updateJob } from '../../core/jobs/store/jobs.js';
import type { CollectInput, CollectKind, CollectStep } from '../../core/lists/collect.js';
import { addLeads } from '../../core/lists/lists.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import type { PersonCard } from '../../core/people/person.js';
import { saveCards } from '../../core/people/save-profile.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { PATIENT_TRIES } from '../engine/failures.js';
import type { GatedTask } from '../engine/task.js';
import { type Locked, type LockedWithAccount, type Next, type Planner, withAccount } from '../engine/task.js';

/** One read of a collecting job. What it gives stores the result, and names the state after it. */
export interface Read<State> {
  step: CollectStep;
  budget: Turn['kind'];
  /** Tells this read from the job's others. */
  key: string | number;
  perform(linkedin: LinkedIn): Promise<(locked: LockedWithAccount) => Promise<State>>;
  /** The state if the read cannot be made. Without it, the job fails. */
  otherwise?: State;
}

export interface Collector<Kind extends CollectKind, State> {
  start: State;
  /** The next read, or the job's result. */
  next(
    input: CollectInput<Kind>,
    state: State,
    locked: LockedWithAccount,
  ): Promise<Read<State> | { result: object }> | Read<State> | { result: object };
}

/** A planner for a job that keeps its place in `job.state`. */
export function collecting<Kind extends CollectKind, State>({
  start,
  next,
}: Collector<Kind, State>): Planner<CollectStep> {
  const keep = ({ tx, job }: Locked, state: State): Promise<void> =>
    updateJob(tx, job, { state: JSON.stringify(state) });
  return {
    async next(locked: Locked): Promise<Next<CollectStep>> {
      const { tx, job } = locked;
      const input = job.input as CollectInput<Kind>;
      const read = await next(input, (job.state as State | null) ?? start, withAccount(locked));
      if ('result' in read) {
        await updateJob(tx, job, { total: job.done });
        return { status: 'completed', result: { listId: input.listId, ...read.result } };
      }
      const { otherwise } = read;
      const task: GatedTask<CollectStep> = {
        step: read.step,
        turn: { kind: read.budget, key: `${job.id}:${read.key}`, campaign: input.pace },
        tries: PATIENT_TRIES,
        async perform(linkedin) {
          const store = await read.perform(linkedin);
          return async (current) => keep(current, await store(current));
        },
        giveUp: otherwise ? (current) => keep(current, otherwise) : undefined,
      };
      return task;
    },
  };
}

/** Puts people into the job's list, counts them as its progress, and gives their ids. */
export async function collectCards(
  { tx, job, account }: LockedWithAccount,
  cards: readonly (PersonCard & { company?: string | null; title?: string | null })[],
): Promise<string[]> {
  const saved = await saveCards(tx, account, cards);
  const added = await addLeads(
    tx,
    listIdOf(job),
    saved.map(({ person, seen: { company, title } }) => ({ personId: person.id, company, title })),
  );
  await updateJob(tx, job, { done: job.done + added, total: Math.max(job.total, job.done + added) });
  return saved.map(({ person }) => person.id);
}

const listIdOf = (job: Job): string => (job.input as { listId: string }).listId;
