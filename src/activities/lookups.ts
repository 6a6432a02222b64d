import type { z } from 'zod';
import type {
  InvitationList,
  invitationsResultSchema,
  PeopleSearch,
  ProfileLookup,
  profileResultSchema,
  searchResultSchema,
} from '../domain/lookups.js';
import type { Turn } from '../domain/pacing/rhythm.js';
import { isoTime } from '../domain/time.js';
import type { LinkedIn } from '../linkedin/provider.js';
import { saveListedInvitations } from '../store/invitations.js';
import { endJob, updateJob } from '../store/jobs.js';
import { aboutPerson } from '../store/people.js';
import { saveCards, saveProfile } from '../store/profiles.js';
import type { Locked, LockedWithAccount, Planner, Recorder, Task } from './engine/task.js';
import { requireProfile } from './read-profile.js';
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
  const read = await requireProfile(linkedin, person, options);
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

export const invitationsPlanner = lookup<InvitationList>(
  'other',
  async (linkedin, { direction, ...page }) => {
    const { invitations, nextStart } = await linkedin.invitations(direction, page);
    return async ({ tx, account }): Promise<z.infer<typeof invitationsResultSchema>> => ({
      invitations: (await saveListedInvitations(tx, account, direction, invitations)).map(
        ({ invitation: { id, note, sentAt }, person }) => ({
          id,
          note,
          sentAt: sentAt === null ? null : isoTime(sentAt),
          person: aboutPerson(person),
        }),
      ),
      nextCursor: nextStart === null ? null : String(nextStart),
    });
  },
);
