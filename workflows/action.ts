import type { ActionStep } from '../core/actions/action.js';
import type { JobInput, Progress } from '../core/jobs/job.js';
import { runJob } from './job-run.js';

export const ACTION_SUMMARIES: Record<ActionStep, string> = {
  identifyPerson: 'Find out which member the address belongs to',
  readSentInvitations: 'Count the pending invitations',
  performAction: 'Check once more, commit the intent, and act',
  verifyAction: 'Look whether LinkedIn has it',
};

/** Does one thing on LinkedIn exactly once. After an unclear result it looks before it ever sends again. */
export function linkedInAction(input: JobInput): Promise<Progress> {
  return runJob<ActionStep>(input, async (job) => {
    for await (const step of job.turns()) await job.run(step, ACTION_SUMMARIES[step]);
  });
}
