import { randomUUID } from 'node:crypto';
import { findAction } from '../actions/store/actions.js';
import { AndanteError } from '../errors.js';
import { type Job, updateJob } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';
import { createLeadJob } from './create.js';
import type { Lead } from './store/leads.js';
import { demoteTwins } from './store/leads.js';

/** Gives a lead that has ended a new job, which goes on from its place. The lead in hand is yet to be saved. */
export async function restartLead(tx: Tx, campaign: Job, lead: Lead): Promise<void> {
  if (!lead.accountId || !['failed', 'stopped'].includes(lead.status)) {
    throw new AndanteError(
      'conflict',
      `The lead is ${lead.status}${lead.accountId ? '' : ', and has no sender'}.`,
      'Only a held, failed or stopped lead can be retried. Put others in a new campaign.',
    );
  }
  const action = lead.actionId ? await findAction(tx.db, { id: lead.actionId }) : undefined;
  if (action?.status === 'unconfirmed')
    throw new AndanteError(
      'conflict',
      "The lead's last action may have been sent.",
      `Settle it first, with POST /api/actions/${action.id}/settle.`,
    );
  await demoteTwins(tx, lead);
  const jobId = randomUUID();
  await createLeadJob(tx, campaign, jobId, lead.accountId);
  Object.assign(lead, {
    jobId,
    status: 'active',
    reason: null,
    message: null,
    started: false,
    endedAt: null,
    actionId: action?.status === 'completed' ? action.id : null,
  });
  updateJob(tx, campaign, { done: campaign.done - 1 });
}
