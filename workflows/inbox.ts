import type { InboxStep } from '../core/inbox/inbox.js';
import type { JobInput, Progress } from '../core/jobs/job.js';
import { type JobRun, runJob } from './job-run.js';

const SUMMARIES: Record<InboxStep, string> = {
  pollInbox: 'Check conversations, invitations, connections and notifications',
  listConversations: 'Read a page of older conversations',
  readThreads: "Read a conversation's messages",
};

async function readInbox(job: JobRun<InboxStep>): Promise<void> {
  for await (const step of job.turns()) await job.run(step, SUMMARIES[step]);
}

/** Lives as long as its account: polls for news, and between polls backfills the history. */
export function accountInbox(input: JobInput): Promise<Progress> {
  return runJob(input, readInbox);
}

/** Polls now, reads whatever is behind, and ends. */
export function inboxSync(input: JobInput): Promise<Progress> {
  return runJob(input, readInbox);
}
