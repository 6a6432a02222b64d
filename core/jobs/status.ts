import type { Tx } from '../store/store.js';
import { recordEvent } from '../webhooks/record-event.js';
import { isCampaign, OPEN_STATUSES, type Progress } from './job.js';
import type { Job } from './store/jobs.js';
import { updateJob } from './store/jobs.js';
import type { Waiting } from './waiting.js';
import { explain } from './waiting.js';

const PAUSED = explain({ reason: 'paused', until: null });

export function pausedUntil(until: Date | null): Waiting {
  return until ? { reason: 'paused', until: until.toISOString(), message: 'Paused by the owner' } : PAUSED;
}

/** When a paused job goes on by itself, or never. */
export function endOfPause({ waiting }: Job): number {
  return waiting?.until ? Date.parse(waiting.until) : Infinity;
}

export function progressOf({ status, done, total, waiting, eta }: Job): Progress {
  if (status === 'paused') return { status, done, total, waiting: waiting ?? PAUSED, eta: null };
  return { status, done, total, waiting, eta: eta?.toISOString() ?? null };
}

/** Pauses or resumes a locked job. A draft, or one that has ended, is left alone. */
export async function setJobStatus(
  tx: Tx,
  job: Job,
  status: 'running' | 'paused',
  why: Waiting = PAUSED,
): Promise<void> {
  if (!OPEN_STATUSES.includes(job.status)) return;
  updateJob(tx, job, { statusAskedAt: tx.now });
  // This holds for an unchanged status too: after a reset, the workflow's present run may never have heard of it.
  tx.announce({ type: 'job', job });
  if (job.status === status) {
    // The last pause decides when the job goes on, if ever.
    if (status === 'paused' && (job.waiting?.until || why.until))
      updateJob(tx, job, { waiting: JSON.stringify(why) });
    return;
  }
  const waitedFor = job.waiting;
  updateJob(tx, job, {
    status,
    statusChangedAt: tx.now,
    eta: null,
    waiting: status === 'paused' ? JSON.stringify(why) : null,
  });
  await tx.hooks.jobStatusChanged(tx, job, waitedFor);
  if (!isCampaign(job)) return;
  const about = { jobId: job.id, kind: job.kind, name: job.name };
  if (status === 'paused')
    return recordEvent(tx, job, 'campaign_paused', {
      ...about,
      reason: why.reason,
      message: why.message,
      until: why.until,
    });
  await recordEvent(tx, job, 'campaign_resumed', about);
}

/** Ends a pause whose time has come. The caller must hold the job's row lock. */
export async function resumeIfDue(tx: Tx, job: Job): Promise<void> {
  if (job.status !== 'paused' || endOfPause(job) > tx.now.getTime()) return;
  const { statusAskedAt } = job;
  await setJobStatus(tx, job, 'running');
  // Nobody asked for this just now, so a pause from the Temporal UI that has yet to be stored must still count.
  updateJob(tx, job, { statusAskedAt });
}
