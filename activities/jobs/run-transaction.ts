import type { Answer } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import { hasEnded, pageOf } from '../../core/jobs/job.js';
import { resumeIfDue } from '../../core/jobs/status.js';
import type { Dependencies } from '../dependencies.js';
import { answerOf, GONE } from './answers.js';
import type { Locked } from './lock.js';
import { withLockedJob } from './lock.js';
import { giveUpTurn } from './turns.js';

/** Runs an activity that only touches Postgres, with its job and account locked. It does nothing for a job that has ended. */
export async function runTransaction<Result>(
  { store, dashboardUrl, listsWaits, labeller }: Dependencies,
  jobId: string,
  work: (locked: Locked) => Promise<Answer<Result>>,
): Promise<Answer<Result>> {
  const answer = await withLockedJob(store, jobId, async (locked) => {
    const { tx, job } = locked;
    // A paused workflow sleeps until its pause ends, and every process then begins with one of these transactions.
    await resumeIfDue(tx, job);
    const given = hasEnded(job) ? answerOf<Result>(locked, STALE) : await work(locked as Locked);
    if (job.status !== 'running') await giveUpTurn(locked);
    return {
      ...given,
      surroundings: {
        pageUrl: `${dashboardUrl}/#${pageOf(job)}`,
        listsWaits: listsWaits(),
        ...(await labeller.ofJob(tx.db, job, locked.account)),
      },
    };
  });
  return answer ?? GONE;
}
