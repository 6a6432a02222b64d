import { abandonActionsOf } from '../actions/outcomes.js';
import type { Problem } from '../errors.js';
import { COLLECT_KINDS } from '../lists/collect.js';
import { findListsFilledBy } from '../lists/store/filling.js';
import { endLeadOfJob } from '../outreach/lead-ending.js';
import { findOpenLeads } from '../outreach/store/leads.js';
import type { Tx } from '../store/store.js';
import { recordEvent } from '../webhooks/record-event.js';
import { hasEnded } from './job.js';
import type { Job } from './store/jobs.js';
import { deleteJob, lockJob, updateJob } from './store/jobs.js';

export type Ending =
  | { status: 'completed'; result: unknown }
  | { status: 'failed'; error: Problem }
  | { status: 'cancelled'; error?: Problem };

/** What depends on a job, and must hear of its end however it came. */
async function releaseDependents(tx: Tx, job: Job): Promise<void> {
  if (job.kind === 'action' || job.kind === 'lead') await abandonActionsOf(tx, job.id, job.error);
  if (job.kind === 'lead') await endLeadOfJob(tx, job);
  if (job.kind === 'own_connections' && job.accountId)
    tx.announce({ type: 'sender', accountId: job.accountId });
  if (job.kind === 'outreach') await stopLeadsOf(tx, job);
  if (['crawl', ...COLLECT_KINDS].includes(job.kind)) await announceListsOf(tx, job);
}

/** Ends a locked job and reports it. The first ending stands. */
export async function endJob(tx: Tx, job: Job, ending: Ending): Promise<void> {
  if (hasEnded(job)) return;
  updateJob(tx, job, {
    status: ending.status,
    statusChangedAt: tx.now,
    waiting: null,
    eta: null,
    sealedInput: null,
    ...(ending.status === 'completed' && { result: JSON.stringify(ending.result) }),
    ...('error' in ending && { error: JSON.stringify(ending.error) }),
  });
  await releaseDependents(tx, job);
  if (!job.announce) return;
  const about = { jobId: job.id, kind: job.kind, name: job.name };
  if (ending.status === 'completed')
    await recordEvent(tx, job, 'job_completed', { ...about, result: ending.result });
  if (ending.status === 'failed') await recordEvent(tx, job, 'job_failed', { ...about, error: ending.error });
}

/** Ends a job from outside its workflow, which is then told. The caller must hold the job's row lock. */
export async function cancelJob(tx: Tx, job: Job, error?: Problem): Promise<void> {
  tx.announce({ type: 'job', job });
  await endJob(tx, job, { status: 'cancelled', ...(error && { error }) });
}

export async function cancelJobs(tx: Tx, ids: readonly string[]): Promise<void> {
  for (const id of ids) {
    const job = await lockJob(tx, id);
    if (!hasEnded(job)) await cancelJob(tx, job);
  }
}

/** The list that a job fills will get no more rows from it. */
async function announceListsOf(tx: Tx, job: Job): Promise<void> {
  for (const listId of await findListsFilledBy(tx.db, job)) tx.announce({ type: 'list', listId });
}

/** After a campaign's end each lead stops itself. One whose workflow was never started is ended here. */
async function stopLeadsOf(tx: Tx, campaign: Job): Promise<void> {
  for (const lead of await findOpenLeads(tx.db, campaign.id))
    if (!lead.started) await cancelJob(tx, await lockJob(tx, lead.jobId));
  tx.announce({ type: 'campaign', campaignId: campaign.id });
}

/** The caller must hold the job's row lock. */
export async function deleteDraft(tx: Tx, job: Job): Promise<void> {
  await announceListsOf(tx, job);
  await deleteJob(tx, job.id);
}
