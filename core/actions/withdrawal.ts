import { createJob } from '../jobs/start.js';
import type { Tx } from '../store/store.js';
import { type Action, createAction, findOpenWithdrawal, type NewAction } from './store/actions.js';

type Withdrawal = Omit<NewAction, 'type' | 'jobId'> & { personId: string };

/** Starts the withdrawal of an account's invitation to a person as a job of its own, or returns the one that is under way. */
export async function queueWithdrawal(tx: Tx, request: Withdrawal): Promise<Action> {
  const { id, tenantId, accountId, personId } = request;
  const open = await findOpenWithdrawal(tx.db, accountId, personId);
  if (open) return open;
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
