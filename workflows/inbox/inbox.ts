import { AndanteError } from '../../core/errors.js';
import type { InboxState } from '../../core/inbox/inbox-state.js';
import { isBehind } from '../../core/inbox/inbox-state.js';
import type { JobInput, Progress } from '../../core/jobs/job.js';
import { LocalRead, postgres, reads } from '../jobs/activities.js';
import { StepFailed } from '../jobs/interruptions.js';
import type { JobRun } from '../jobs/job-run.js';
import { runJob } from '../jobs/run-job.js';

const POLL = 'check conversations, invitations, connections and notifications';
/** Polls are most of an account's steps, and nearly all find nothing. */
const pollLocally = new LocalRead(reads.pollInbox);
/** A poll that finds news is mostly followed by one short read of a conversation. */
const readNewMessagesLocally = new LocalRead(reads.readNewMessages);

/** Lives as long as its account: polls for news, and between two polls reads whatever is behind. */
export function accountInbox(input: JobInput): Promise<Progress> {
  return runJob(input, async (job) => {
    let inbox = await job.call(postgres.openInbox, "load the inbox's progress");
    for (;;) {
      while (isBehind(inbox) && !inbox.isPollDue && !inbox.isBehindSync)
        inbox = await catchUp(job, inbox, readNewMessagesLocally);
      // Its turn comes when the next poll is due.
      inbox = await job.inTurn(pollLocally, POLL);
    }
  });
}

/** Polls now, reads whatever is behind, and ends. */
export function inboxSync(input: JobInput): Promise<Progress> {
  return runJob(input, async (job) => {
    let inbox = await job.call(postgres.openInbox, "load the inbox's progress");
    if (!inbox.hasPolled) inbox = await job.inTurn(reads.pollInbox, POLL);
    if (inbox.pollError) {
      const action = 'Try again later. The inbox also keeps trying by itself.';
      throw new StepFailed(new AndanteError('linkedin_unavailable', inbox.pollError, action).toProblem());
    }
    while (isBehind(inbox)) inbox = await catchUp(job, inbox);
    await job.call(postgres.finishSync, 'end the sync');
  });
}

/** One read, the most urgent first: what is new comes before what is old. */
function catchUp(
  job: JobRun,
  inbox: InboxState,
  readNewMessages = reads.readNewMessages,
): Promise<InboxState> {
  if (inbox.mayHaveMissedThreads)
    return job.inTurn(reads.listConversations, 'look for conversations that the poll did not reach');
  if (inbox.hasChangedThreads) return job.inTurn(readNewMessages, "read a conversation's new messages");
  if (inbox.hasUnlistedThreads)
    return job.inTurn(reads.listConversations, 'read a page of older conversations');
  return job.inTurn(reads.readOlderMessages, "read a conversation's older messages");
}
