import { updateJob } from '../../core/jobs/store/jobs.js';
import { firstWithoutProfile } from '../../core/lists/store/lists.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { DAY } from '../../core/time.js';
import { readProfile } from '../read-profile.js';
import { collecting } from './collector.js';

interface State {
  /** The `seq` of the last lead dealt with. */
  after: number;
  read: number;
  reused: number;
  hidden: number;
  failed: number;
  failureStreak: number;
}

/** Several failures in a row mean that LinkedIn has changed, and going on would waste the budget. */
const MOST_FAILURES_IN_A_ROW = 3;

/** Reads the profile of everyone in a list who has no fresh one stored. */
export const profileBatchPlanner = collecting<'profiles', State>({
  start: { after: 0, read: 0, reused: 0, hidden: 0, failed: 0, failureStreak: 0 },
  async next({ listId, contactInfo, reuseProfilesForDays }, state, { tx, job }) {
    const freshSince = new Date(
      Math.min(job.createdAt.getTime(), tx.now.getTime() - reuseProfilesForDays * DAY),
    );
    const { lead, passed } = await firstWithoutProfile(tx.db, listId, {
      after: state.after,
      freshSince,
      withContact: contactInfo,
    });
    const { read, hidden, failed } = state;
    const reused = state.reused + passed;
    await updateJob(tx, job, { done: read + reused + hidden + failed });
    if (!lead) return { result: { read, reused, hidden, failed } };
    const past = { ...state, after: lead.seq, reused, failureStreak: 0 };
    return {
      step: 'visitProfile',
      budget: 'profile',
      key: lead.seq,
      otherwise:
        state.failureStreak + 1 < MOST_FAILURES_IN_A_ROW
          ? { ...past, failed: failed + 1, failureStreak: state.failureStreak + 1 }
          : undefined,
      async perform(linkedin) {
        const profile = await readProfile(linkedin, lead, { contact: contactInfo });
        return async (locked) => {
          if (!profile) return { ...past, hidden: hidden + 1 };
          await saveProfile(locked.tx, locked.account, profile, lead.personId);
          return { ...past, read: read + 1 };
        };
      },
    };
  },
});
