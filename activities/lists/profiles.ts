import type { Done } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import type { InputOf } from '../../core/jobs/inputs.js';
import { MOST_FAILURES_IN_A_ROW } from '../../core/jobs/job.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { firstWithoutProfile } from '../../core/lists/store/lists.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { missingIfAny } from '../../core/results/missing.js';
import { DAY } from '../../core/time.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import { readProfile } from '../people/read-profile.js';
import type { Paging } from './bulk-read.js';
import { BulkRead, whileMore } from './bulk-read.js';

interface Place {
  /** The `seq` of the last lead dealt with. */
  after: number;
  read: number;
  reused: number;
  hidden: number;
  failed: number;
  failureStreak: number;
  incomplete: number;
}

/** The next lead with no fresh profile, and how many so far had one. */
async function nextUnread(
  { listId, contactInfo, reuseProfilesForDays }: InputOf<'profiles'>,
  { after, reused }: Place,
  { tx, job }: Locked,
): Promise<Pick<Awaited<ReturnType<typeof firstWithoutProfile>>, 'lead'> & { reused: number }> {
  const freshSince = new Date(
    Math.min(job.createdAt.getTime(), tx.now.getTime() - reuseProfilesForDays * DAY),
  );
  const { lead, passed } = await firstWithoutProfile(tx.db, listId, {
    after,
    freshSince,
    withContact: contactInfo,
  });
  return { lead, reused: reused + passed };
}

const profileBatch = new BulkRead<'profiles', Place, Paging>({
  kind: 'profiles',
  start: { after: 0, read: 0, reused: 0, hidden: 0, failed: 0, failureStreak: 0, incomplete: 0 },
  async stateOf(input, place, locked) {
    const { lead, reused } = await nextUnread(input, place, locked);
    updateJob(locked.tx, locked.job, { done: place.read + reused + place.hidden + place.failed });
    return { hasMore: lead !== undefined };
  },
  resultOf: (_input, { read, hidden, failed, incomplete }, { job }) => ({
    read,
    reused: job.done - read - hidden - failed,
    hidden,
    failed,
    missing: [
      ...missingIfAny(failed, 'failed', '# of the profiles could not be read.'),
      ...missingIfAny(incomplete, 'incomplete', '# of the profiles came with parts missing.'),
    ],
  }),
});

export function openProfileBatch(locked: Locked): Promise<Done<Paging>> {
  return profileBatch.open(locked);
}

export function finishProfileBatch(locked: Locked): Promise<Done<void>> {
  return profileBatch.finish(locked);
}

export async function readListedProfile(opened: Locked): Promise<Plan<Paging>> {
  const { input, place } = profileBatch.load(opened);
  const { lead, reused } = await nextUnread(input, place, opened);
  if (!lead) return STALE;
  const past = { ...place, after: lead.seq, reused, failureStreak: 0 };
  const failureStreak = place.failureStreak + 1;
  return profileBatch.plan(opened, {
    budget: 'profile',
    key: lead.seq,
    otherwise:
      failureStreak < MOST_FAILURES_IN_A_ROW
        ? () => ({ ...past, failed: place.failed + 1, failureStreak })
        : undefined,
    async perform(linkedin) {
      const profile = await readProfile(linkedin, lead, { contact: input.contactInfo });
      return async (locked) => {
        if (!profile) return { ...past, hidden: place.hidden + 1 };
        await saveProfile(locked.tx, locked.account, profile, lead.personId);
        return {
          ...past,
          read: place.read + 1,
          incomplete: place.incomplete + Number(profile.profile.incomplete.length > 0),
        };
      };
    },
    repeats: whileMore,
  });
}
