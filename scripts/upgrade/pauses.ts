import { deepStrictEqual as same } from 'node:assert';
import { CRAWL, type HeldRead, holdAtCap } from './reads.js';
import type { Situation } from './situation.js';
import type { User } from './user.js';

const tell = (user: User, { jobId }: HeldRead, command: 'pause' | 'resume'): Promise<unknown> =>
  user.api.call(`POST /jobs/:jobId/${command}`, { params: { jobId } });

async function assertPausedUntilResumed(user: User, crawl: HeldRead): Promise<void> {
  await crawl.liftCap();
  await crawl.assertNothingMoreRead();
  const { status, workflowId } = await user.job(crawl.jobId);
  const progress = await user.temporal.workflow.getHandle(workflowId).query<{ status: string }>('progress');
  same({ job: status, workflow: progress.status }, { job: 'paused', workflow: 'paused' });
  await tell(user, crawl, 'resume');
  await crawl.assertEndsRightly();
}

export const PAUSES: Record<string, Situation> = {
  async 'a crawl paused through the API'(user) {
    const crawl = await holdAtCap(user, CRAWL);
    await tell(user, crawl, 'pause');
    await crawl.liftCap();
    return {
      assertStands: () => user.assertWaitsFor(crawl.jobId, 'paused'),
      finish: () => assertPausedUntilResumed(user, crawl),
    };
  },
};

/** Postgres has yet to learn of these. */
export const PAUSES_BY_SIGNAL: Record<string, Situation> = {
  async 'a crawl paused by a signal that no worker took'(user) {
    const crawl = await holdAtCap(user, CRAWL);
    const { workflowId } = await user.job(crawl.jobId);
    return {
      assertStands: () => user.assertWaitsFor(crawl.jobId, 'daily_cap'),
      whileDown: (temporal) => temporal.workflow.getHandle(workflowId).signal('pause'),
      finish: () => assertPausedUntilResumed(user, crawl),
    };
  },

  async 'a crawl resumed by a signal that no worker took'(user) {
    const crawl = await holdAtCap(user, CRAWL);
    const { workflowId } = await user.job(crawl.jobId);
    await tell(user, crawl, 'pause');
    await crawl.liftCap();
    return {
      assertStands: () => user.assertWaitsFor(crawl.jobId, 'paused'),
      whileDown: (temporal) => temporal.workflow.getHandle(workflowId).signal('resume'),
      finish: crawl.assertEndsRightly,
    };
  },
};
