import { accountHolds } from '../accounts/holds.js';
import { type Account, getAccount } from '../accounts/store/accounts.js';
import { findAction } from '../actions/store/actions.js';
import type { Job } from '../jobs/store/jobs.js';
import { classOf, type WaitReason } from '../jobs/wait-reasons.js';
import { restOf } from '../operations/health.js';
import { couldCampaignGo, couldLeadGo, isHeldByOwnersMessage } from '../outreach/could-go.js';
import type { Tx } from '../store/store.js';
import { areWritesHeld } from '../tenants/store/tenants.js';

async function isCauseGone(tx: Tx, job: Job, account: Account, reason: WaitReason): Promise<boolean> {
  if (reason === 'account_paused') return !account.paused;
  if (classOf(reason) === 'account_down')
    return !accountHolds(account).some((hold) => hold.reason === reason);
  switch (reason) {
    case 'note_limit':
      return !account.rests.note;
    case 'operation_unavailable':
      return job.awaitedOperation !== null && restOf(account.operations[job.awaitedOperation]) === 0;
    case 'writes_held':
      return !(await areWritesHeld(tx.db, job.tenantId));
    case 'approval':
      return !(await findAction(tx.db, { jobId: job.id, status: 'awaiting_approval' }));
    case 'unconfirmed':
      return (
        !(await findAction(tx.db, { jobId: job.id, status: 'unconfirmed' })) &&
        !(await isHeldByOwnersMessage(tx, job))
      );
    default:
      return false;
  }
}

/** Whether the facts in Postgres contradict a job's stored wait, so that it would go on or end if it looked again. It only reads. */
export async function couldGo(tx: Tx, job: Job, reason: WaitReason): Promise<boolean> {
  if (job.kind === 'outreach') return job.status === 'running' && couldCampaignGo(tx, job, reason);
  if (!job.accountId) return false;
  const account = await getAccount(tx.db, job.accountId);
  if (job.kind === 'lead' && (await couldLeadGo(tx, job, account, reason))) return true;
  return job.status === 'running' && isCauseGone(tx, job, account, reason);
}
