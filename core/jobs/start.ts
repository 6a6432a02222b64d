import { AndanteError, forPrograms } from '../errors.js';
import { priorityOf } from '../priority.js';
import type { Secret } from '../secret.js';
import type { Cipher } from '../store/cipher.js';
import { openColumn, sealColumn } from '../store/sealed-columns.js';
import type { Tx } from '../store/store.js';
import { recordEvent } from '../webhooks/record-event.js';
import { storedInput } from './inputs.js';
import type { StartCommand } from './job.js';
import { isCampaign, WORKFLOW_OF } from './job.js';
import type { Job } from './store/jobs.js';
import { countOpenJobs, updateJob } from './store/jobs.js';
import { URGENCY_OF } from './urgency.js';
import { explain } from './waiting.js';

export interface NewJob
  extends Pick<Job, 'id' | 'tenantId' | 'accountId' | 'kind' | 'input' | 'emitsEndEvent'> {
  /** Shown in the Temporal UI, so it holds nothing that a user or a stranger wrote. */
  summary?: string;
  /** A job with a campaign is started by that campaign's workflow. */
  campaignId?: string;
  fillsListId?: string;
  name?: string;
  total?: number;
  secretInput?: Secret;
  isDraft?: boolean;
  /** It takes the place of a job that is ending, and so needs no room of its own. */
  isReplacement?: boolean;
}

const MOST_OPEN_JOBS = 1000;

export async function hasRoomForJob(tx: Tx, accountId: string): Promise<boolean> {
  return (await countOpenJobs(tx.db, { accountId })) < MOST_OPEN_JOBS;
}

async function assertRoomFor(tx: Tx, { accountId, kind }: Pick<Job, 'accountId' | 'kind'>): Promise<void> {
  if (!accountId || ['session', 'inbox', 'lead', 'ban_lookup', 'own_connections'].includes(kind)) return;
  if (await hasRoomForJob(tx, accountId)) return;
  throw new AndanteError(
    'rate_limited',
    `This account already has ${MOST_OPEN_JOBS} unfinished jobs.`,
    forPrograms(
      'Wait for some to end, or find them with GET /api/jobs?status=running and cancel them.',
      'Wait for some to end, or cancel them.',
    ),
  );
}

/** Stores a job and, unless it is a draft, starts its workflow. */
export async function createJob(
  tx: Tx,
  { summary = '', secretInput, isDraft, isReplacement, ...job }: NewJob,
): Promise<void> {
  const { id, kind } = job;
  if (!isReplacement) await assertRoomFor(tx, job);
  const workflowId = `${kind}-${id}`;
  await tx.db
    .insertInto('jobs')
    .values({
      ...job,
      workflowId,
      status: isDraft ? 'draft' : 'running',
      waiting: isDraft ? JSON.stringify(explain({ reason: 'draft', until: null })) : null,
      total: job.total ?? 1,
      input: storedInput(tx, kind, job.input),
      sealedInput: secretInput && sealColumn(tx.cipher, 'jobs.sealedInput', id, secretInput),
      statusChangedAt: tx.now,
      createdAt: tx.now,
    })
    .execute();
  if (!job.campaignId && !isDraft)
    tx.afterCommit(startCommandOf({ ...job, workflowId, campaignId: null }, summary));
}

/**
 * The caller must hold the job's row lock. It counts as made now, since a crawl takes any profile that was read after that for
 * its own. With `at`, it begins in a pause that ends then, so it can be resumed, paused or cancelled like any other job.
 */
export async function startDraft(tx: Tx, job: Job, at?: Date): Promise<void> {
  await assertRoomFor(tx, job);
  updateJob(tx, job, { status: 'running', waiting: null, statusChangedAt: tx.now, createdAt: tx.now });
  if (at) {
    const waiting = JSON.stringify(explain({ reason: 'start_time', until: at.getTime() }));
    updateJob(tx, job, { status: 'paused', waiting, statusAskedAt: tx.now });
  }
  // After a restore, Temporal may have a run of it, open or closed.
  tx.afterCommit({ ...startCommandOf(job, 'Started from a draft'), isAgain: true });
  tx.announce({ type: 'job', job });
}

/** Starts a completed campaign's workflow again. The caller must hold the campaign's row lock. */
export async function reopenCampaign(tx: Tx, campaign: Job, summary: string): Promise<void> {
  const { id: jobId, kind, name } = campaign;
  updateJob(tx, campaign, { status: 'running', statusChangedAt: tx.now, result: null });
  tx.afterCommit({ ...startCommandOf(campaign, summary), isAgain: true });
  await recordEvent(tx, campaign, 'campaign_resumed', { jobId, kind, name });
}

export function startCommandOf(
  job: Pick<Job, 'id' | 'tenantId' | 'accountId' | 'campaignId' | 'kind' | 'workflowId'>,
  summary: string,
): StartCommand {
  const { id, tenantId, accountId, workflowId } = job;
  return {
    type: 'start',
    workflowId,
    workflowType: WORKFLOW_OF[job.kind],
    input: { jobId: id },
    summary,
    priority: priorityOf(URGENCY_OF[job.kind], tenantId),
    attributes: { tenantId, accountId, campaignId: isCampaign(job) ? id : job.campaignId },
  };
}

export function secretInputOf(cipher: Cipher, { id, sealedInput }: Job): Secret {
  if (!sealedInput) throw new Error('The job has no secret input.');
  return openColumn(cipher, 'jobs.sealedInput', id, sealedInput);
}
