import { JOB_KINDS, WORKFLOW_OF } from '../jobs/job.js';
import type { Store } from '../store/store.js';
import { DAY } from '../time.js';
import {
  deleteEndedJobs,
  deleteOldChanges,
  deleteOldEvents,
  deleteRevokedKeys,
} from './store/bookkeeping.js';

export const DEFAULT_BOOKKEEPING_DAYS = 90;

/** What these found is stored apart from their jobs. From any other job hang actions, leads, dossiers or an inbox. */
const ERRANDS: string[] = [WORKFLOW_OF.profile, WORKFLOW_OF.sync, WORKFLOW_OF.session, WORKFLOW_OF.diagnosis];
const ERRAND_KINDS = JOB_KINDS.filter((kind) => ERRANDS.includes(WORKFLOW_OF[kind]));

/** Deletes the old records of how things were done. No promise and no result rests on them. */
export async function expireBookkeeping({ db, clock }: Store, tenantId: string, days: number): Promise<void> {
  const before = new Date(clock.now() - days * DAY);
  await deleteOldEvents(db, tenantId, before);
  await deleteEndedJobs(db, tenantId, ERRAND_KINDS, before);
  await deleteOldChanges(db, tenantId, before);
  await deleteRevokedKeys(db, tenantId, before);
}
