import { createJob } from '../jobs/start.js';
import { lockJob } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';
import {
  type Action,
  createAction,
  findOpenWithdrawal,
  getAction,
  type NewAction,
  updateAction,
} from './store/actions.js';

type Withdrawal = Omit<NewAction, 'type' | 'jobId'> & { personId: string };

/** Once the owner asks for a withdrawal that a campaign has queued, the campaign's reasons to hold it back no longer apply. */
async function takeOver(tx: Tx, open: Action): Promise<Action> {
  if (!open.options.leadId) return open;
  await lockJob(tx, open.jobId);
  const action = await getAction(tx.db, open.id);
  await updateAction(tx, action, { options: JSON.stringify({ ...action.options, leadId: undefined }) });
  return action;
}

/** Starts the withdrawal of an account's invitation to a person as a job of its own, or returns the one that is under way. */
export async function queueWithdrawal(
  tx: Tx,
  request: Withdrawal,
  { byOwner = false } = {},
): Promise<Action> {
  const { id, tenantId, accountId, personId } = request;
  const open = await findOpenWithdrawal(tx.db, accountId, personId);
  if (open) return byOwner ? takeOver(tx, open) : open;
  await createJob(tx, {
    id,
    tenantId,
    accountId,
    kind: 'action',
    input: {},
    emitsEndEvent: false,
    summary: 'One action: withdraw',
  });
  return createAction(tx, { ...request, jobId: id, type: 'withdraw' });
}
