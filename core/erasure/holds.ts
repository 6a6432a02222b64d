import { isDeepStrictEqual } from 'node:util';
import { askAgainIfErased } from '../actions/erased-text.js';
import { getAction } from '../actions/store/actions.js';
import { AndanteError } from '../errors.js';
import { cancelJob } from '../jobs/ending.js';
import { hasEnded } from '../jobs/job.js';
import { setJobStatus } from '../jobs/status.js';
import { type Job, lockJob, updateJob } from '../jobs/store/jobs.js';
import { explain } from '../jobs/waiting.js';
import { holdRedactedSchedule } from '../schedules/erasure.js';
import type { Tx } from '../store/store.js';
import type { RedactedRow } from './store/mentions.js';

// What becomes of other work that an erasure has changed. A lead is only woken, since it holds itself before any step that has the mark.

const SEARCHED_FOR_THEM = new AndanteError(
  'erased',
  'This job was stopped because it was searching for someone who has been erased. The other people that it found are kept.',
  'Start a new search that does not name them.',
);

/** The owner decides whether the crawl is still worth its budget. */
export async function holdCrawl(tx: Tx, jobId: string): Promise<void> {
  const crawl = await lockJob(tx, jobId);
  if (hasEnded(crawl)) return;
  const why = explain({ reason: 'source_erased', until: null });
  await setJobStatus(tx, crawl, 'paused', why);
  // A draft, or a crawl that was paused already, must say why too.
  updateJob(tx, crawl, { waiting: JSON.stringify(why) });
}

const searchOf = (input: Job['input']): unknown => (input as { search?: unknown }).search;

async function holdJobWithChangedInput(tx: Tx, jobId: string, before: Job['input']): Promise<void> {
  const job = await lockJob(tx, jobId);
  // This holds for a completed crawl too, since it can go on.
  if (job.kind === 'crawl' && !isDeepStrictEqual(searchOf(job.input), searchOf(before)))
    await tx.db.updateTable('crawls').set({ searchStart: null }).where('jobId', '=', jobId).execute();
  if (hasEnded(job)) return;
  if (job.kind === 'outreach') return tx.announce({ type: 'campaign', campaignId: jobId });
  if (job.kind !== 'crawl') return cancelJob(tx, job, SEARCHED_FOR_THEM.toProblem());
  await holdCrawl(tx, jobId);
}

async function holdChangedAction(tx: Tx, actionId: string): Promise<void> {
  const action = await getAction(tx.db, actionId);
  if (action.endedAt) return;
  const job = await lockJob(tx, action.jobId);
  if (!job.campaignId) await askAgainIfErased(tx, action, null);
  tx.announce({ type: 'action', jobId: job.id });
}

export async function holdChangedWork(tx: Tx, changes: readonly RedactedRow[]): Promise<void> {
  for (const { table, row, before } of changes) {
    if (table === 'jobs' && before.input) await holdJobWithChangedInput(tx, row.id as string, before.input);
    if (table === 'schedules') await holdRedactedSchedule(tx, row.id as string, 'settings' in before);
    if (table === 'actions') await holdChangedAction(tx, row.id as string);
    if (table === 'campaignLeads') {
      tx.announce({ type: 'people', personIds: [row.personId as string] });
      tx.hooks.leadsChanged(tx, [row.id as string]);
    }
  }
}
