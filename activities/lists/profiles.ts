import { assertFeedsNoCampaign } from '../../core/agents/limits.js';
import { AndanteError } from '../../core/errors.js';
import type { Done, StepResult } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import type { InputOf } from '../../core/jobs/inputs.js';
import { MOST_FAILURES_IN_A_ROW } from '../../core/jobs/job.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { findList } from '../../core/lists/store/lists.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { leftOutIfAny } from '../../core/results/left-out.js';
import { missingIfAny } from '../../core/results/missing.js';
import { putOnChangedList } from '../../core/watches/changed-list.js';
import { duenessOf, nextDueRow } from '../../core/watches/due-profiles.js';
import { countFreshRows, type Dueness, type RowCursor } from '../../core/watches/store/due-rows.js';
import { listJobChanges, type StoredJobChange } from '../../core/watches/store/job-changes.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import { readProfile } from '../people/read-profile.js';
import { BulkRead, type Paging } from './bulk-read.js';

type Input = InputOf<'profiles'>;

interface Place extends RowCursor {
  read: number;
  /** The profiles that were fresh when the job began. */
  reused: number;
  hidden: number;
  failed: number;
  failureStreak: number;
  incomplete: number;
  banned?: number;
  /** The rows that it has added to the list of those who changed jobs. */
  added?: number;
}

export interface BatchState extends Paging {
  hasChangesToList: boolean;
}

const CHANGES_AT_ONCE = 50;

function duenessFor(input: Input, { tx, job, account }: Locked): Dueness {
  return duenessOf(input, account, { startedAt: job.createdAt, now: tx.now });
}

function nextRow(input: Input, place: Place, locked: Locked): ReturnType<typeof nextDueRow> {
  const list = { id: input.listId, tenantId: locked.job.tenantId };
  return nextDueRow(locked.tx.db, list, duenessFor(input, locked), place);
}

/** The changes of the list's people since the job or its schedule was made, whichever work found them. */
async function changesToList(
  { listId, changedListId, watch }: Input,
  { tx, job }: Locked,
): Promise<StoredJobChange[]> {
  if (!changedListId) return [];
  const filter = { listId, since: watch ? new Date(watch.since) : job.createdAt, notYetOn: changedListId };
  return (await listJobChanges(tx.db, job.tenantId, filter, { limit: CHANGES_AT_ONCE }, 'asc')).rows;
}

const profileBatch = new BulkRead<'profiles', Place, BatchState>({
  kind: 'profiles',
  start: { after: 0, read: 0, reused: 0, hidden: 0, failed: 0, failureStreak: 0, incomplete: 0 },
  async stateOf(input, place, locked) {
    const { read, reused, hidden, failed, banned = 0 } = place;
    // A profile that was fresh at the start may have fallen due since.
    updateJob(locked.tx, locked.job, {
      done: Math.min(locked.job.total, read + reused + hidden + failed + banned),
    });
    return {
      hasMore: (await nextRow(input, place, locked)).row !== undefined,
      hasChangesToList: (await changesToList(input, locked)).length > 0,
    };
  },
  async resultOf(input, place, locked) {
    const { tx, job } = locked;
    const { read, hidden, failed, incomplete, added = 0 } = place;
    const banned = (place.banned ?? 0) + (await nextRow(input, place, locked)).banned;
    const dealtWith = read + hidden + failed + banned;
    const reused = Math.max(0, ((await findList(tx.db, job.tenantId, input.listId))?.size ?? 0) - dealtWith);
    updateJob(tx, job, { done: dealtWith + reused });
    return {
      read,
      reused,
      hidden,
      failed,
      added,
      leftOut: leftOutIfAny(banned, 'do_not_contact'),
      missing: [
        ...missingIfAny(failed, 'failed', '# of the profiles could not be read.'),
        ...missingIfAny(incomplete, 'incomplete', '# of the profiles came with parts missing.'),
      ],
    };
  },
});

export async function openProfileBatch(locked: Locked): Promise<Done<BatchState>> {
  if (locked.job.state) return profileBatch.open(locked);
  const { input, place } = profileBatch.load(locked);
  const reused = await countFreshRows(locked.tx.db, input.listId, duenessFor(input, locked));
  return profileBatch.moveTo(locked, { ...place, reused });
}

export function finishProfileBatch(locked: Locked): Promise<Done<void>> {
  return profileBatch.finish(locked);
}

export async function listChangedJobs(locked: Locked): Promise<StepResult<BatchState>> {
  const { tx, job } = locked;
  const { input, place } = profileBatch.load(locked);
  const { changedListId, needsApproval } = input;
  if (!changedListId) return STALE;
  try {
    // A campaign may have begun on the list since the job did.
    if (needsApproval) await assertFeedsNoCampaign(tx.db, { id: changedListId });
    let { added = 0 } = place;
    for (const change of await changesToList(input, locked))
      if (await putOnChangedList(tx, changedListId, change)) added++;
    return await profileBatch.moveTo(locked, { ...place, added });
  } catch (error) {
    if (!(error instanceof AndanteError)) throw error;
    await endJob(tx, job, { status: 'failed', error: error.toProblem() });
    return STALE;
  }
}

export async function readListedProfile(opened: Locked): Promise<Plan<BatchState>> {
  const { input, place } = profileBatch.load(opened);
  const { row, banned } = await nextRow(input, place, opened);
  if (!row) return STALE;
  const { after, afterRead } = row.cursor;
  const past = { ...place, after, afterRead, banned: (place.banned ?? 0) + banned, failureStreak: 0 };
  const failureStreak = place.failureStreak + 1;
  const dueAt = input.watch && row.readAt ? row.readAt.getTime() + input.watch.everyMs : 0;
  return profileBatch.plan(opened, {
    budget: 'profile',
    key: row.seq,
    holds: [{ reason: 'not_due', until: dueAt }],
    otherwise:
      failureStreak < MOST_FAILURES_IN_A_ROW
        ? () => ({ ...past, failed: place.failed + 1, failureStreak })
        : undefined,
    async perform(linkedin) {
      const profile = await readProfile(linkedin, row, { contact: input.contactInfo });
      return async (locked) => {
        if (!profile) return { ...past, hidden: place.hidden + 1 };
        await saveProfile(locked.tx, locked.account, profile, row.personId);
        return {
          ...past,
          read: place.read + 1,
          incomplete: place.incomplete + Number(profile.profile.incomplete.length > 0),
        };
      };
    },
    repeats: ({ hasMore, hasChangesToList }) => hasMore && !hasChangesToList,
  });
}
