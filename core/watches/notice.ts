import type { Account } from '../accounts/store/accounts.js';
import { describeJobChange } from '../people/job-change.js';
import type { Profile } from '../people/person.js';
import { describePerson } from '../people/store/people.js';
import type { Tx } from '../store/store.js';
import { recordEvent } from '../webhooks/record-event.js';
import { compareJobs, knownJobsOf } from './compare-jobs.js';
import { findKnownJobs, insertJobChange, saveKnownJobs } from './store/job-changes.js';

/**
 * Stores and reports a change of the main job, whichever work has read the profile. The caller must hold the lock of the profile's
 * row, so that of two reads at the same moment only the first sees the change.
 */
export async function noticeJobChange(
  tx: Tx,
  { userId, tenantId }: Account,
  personId: string,
  old: Profile,
  fresh: Profile,
): Promise<void> {
  const { known, change } = compareJobs((await findKnownJobs(tx.db, personId)) ?? knownJobsOf(old), fresh);
  if (known) await saveKnownJobs(tx, personId, known);
  if (!change) return;
  await insertJobChange(tx, { tenantId, personId }, change);
  // The event belongs to no one account, so that a subscriber to another of them does not miss the only report.
  await recordEvent(tx, { tenantId, accountId: null }, 'person_changed_job', {
    userId,
    ...change,
    person: await describePerson(tx.db, personId),
    message: describeJobChange(change),
  });
}
