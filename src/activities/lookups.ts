import type { z } from 'zod';
import { AndanteError } from '../domain/errors.js';
import type {
  PeopleSearch,
  ProfileLookup,
  profileResultSchema,
  searchResultSchema,
} from '../domain/lookups.js';
import type { Turn } from '../domain/pacing/rhythm.js';
import type { LinkedIn } from '../linkedin/provider.js';
import { endJob, updateJob } from '../store/jobs.js';
import { saveCards, saveProfile } from '../store/profiles.js';
import type { Locked, LockedWithAccount, Planner, Recorder, Task } from './engine/task.js';
import { readProfile } from './read-profile.js';
import { readSearchPage } from './read-search-page.js';

type Answer = (locked: LockedWithAccount) => Promise<unknown>;

/** A job of one direct read. Its caller is waiting, so it fails as soon as the client's own repeats have. */
function lookup<Input>(
  kind: Turn['kind'],
  read: (linkedin: LinkedIn, input: Input) => Promise<Answer>,
): Planner<'lookUp'> {
  return {
    next: async ({ job }: Locked): Promise<Task<'lookUp'>> => ({
      step: 'lookUp',
      turn: { kind, key: job.id, campaign: null },
      tries: 1,
      async perform(linkedin: LinkedIn): Promise<Recorder> {
        const answer = await read(linkedin, job.input as Input);
        return async (locked: LockedWithAccount): Promise<void> => {
          const result = await answer(locked);
          await updateJob(locked.tx, locked.job, { done: 1 });
          await endJob(locked.tx, locked.job, { status: 'completed', result });
        };
      },
    }),
  };
}

export const profilePlanner = lookup<ProfileLookup>('profile', async (linkedin, { person, ...options }) => {
  const read = await readProfile(linkedin, person, options);
  if (!read) {
    throw new AndanteError(
      'profile_not_accessible',
      'LinkedIn shows this account no such profile: it is hidden, or does not exist.',
      'Check the id by opening the profile in a browser.',
    );
  }
  return async ({ tx, account }): Promise<z.infer<typeof profileResultSchema>> => {
    const { id } = await saveProfile(tx, account, read);
    return { personId: id, profile: read.profile };
  };
});

export const searchPlanner = lookup<PeopleSearch>('search', async (linkedin, { filters, ...request }) => {
  const { people, anonymous, total, nextStart } = await readSearchPage(linkedin, filters, request);
  return async ({ tx, account }): Promise<z.infer<typeof searchResultSchema>> => {
    const saved = await saveCards(tx, account, people);
    const results = saved.map(({ seen, person }) => ({ ...seen, personId: person.id }));
    return { results, anonymous, total, nextCursor: nextStart === null ? null : String(nextStart) };
  };
});
