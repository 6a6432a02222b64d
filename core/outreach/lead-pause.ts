import { type Job, lockJob } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';
import { noteOnTimeline } from './lead-ending.js';
import { findLead, saveLead } from './store/leads.js';

// A lead is paused by pausing its job, so the API and the Temporal UI do the same thing.

/** After its job was paused or resumed. A paused lead leaves its sender's room to another. */
export async function followStatusOf(tx: Tx, job: Job): Promise<void> {
  const campaign = await lockJob(tx, job.campaignId ?? '');
  const lead = await findLead(tx.db, { jobId: job.id });
  if (!lead || lead.endedAt) return;
  const isPaused = job.status === 'paused';
  noteOnTimeline(tx, lead, { what: isPaused ? 'paused' : 'resumed' });
  await saveLead(tx, {
    ...lead,
    status: isPaused ? 'paused' : 'active',
    reason: null,
    message: null,
    atGate: false,
  });
  tx.announce({ type: 'lead_progress', campaignId: campaign.id });
}
