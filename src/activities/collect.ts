import type { CollectInput } from '../domain/collect.js';
import type { LinkedIn } from '../linkedin/provider.js';
import { updateJob } from '../store/jobs.js';
import { addLeads } from '../store/lists.js';
import { saveCards } from '../store/profiles.js';
import type { Locked, Next, Planner, Recorder } from './engine/task.js';
import { readSearchPage } from './read-search-page.js';

interface State {
  start: number | null;
  geoId: string | null;
  anonymous: number;
}

const PAGE = 25;

/** Puts a search's hits into a list, and reads no profile. */
export const collectPlanner: Planner<'readSearchPage'> = {
  async next({ tx, job }: Locked): Promise<Next<'readSearchPage'>> {
    const { listId, search, maxResults, pace } = job.input as CollectInput;
    const { start, geoId, anonymous } = (job.state as State | null) ?? {
      start: 0,
      geoId: null,
      anonymous: 0,
    };
    if (start === null || job.done >= maxResults) {
      await updateJob(tx, job, { total: job.done });
      return { status: 'completed', result: { listId, leads: job.done, anonymous } };
    }
    return {
      step: 'readSearchPage',
      turn: { kind: 'search', key: `${job.id}:${start}`, campaign: pace },
      tries: 9,
      async perform(linkedin: LinkedIn): Promise<Recorder> {
        const page = await readSearchPage(linkedin, search, { start, count: PAGE }, geoId);
        return async (locked) => {
          const saved = await saveCards(
            locked.tx,
            locked.account,
            page.people.slice(0, maxResults - locked.job.done),
          );
          const added = await addLeads(
            locked.tx,
            listId,
            saved.map(({ person }) => ({ personId: person.id })),
          );
          const state: State = {
            start: page.nextStart,
            geoId: page.geoId,
            anonymous: anonymous + page.anonymous,
          };
          await updateJob(locked.tx, locked.job, {
            done: locked.job.done + added,
            state: JSON.stringify(state),
          });
        };
      },
    };
  },
};
