import { deepStrictEqual as same } from 'node:assert';
import { setTimeout as delay } from 'node:timers/promises';
import type { WorkflowHandle } from '@temporalio/client';
import { Outreach, TWO_MESSAGES } from './outreach.js';
import { CRAWL, type HeldRead, holdAtCap } from './reads.js';
import type { Situation } from './situation.js';
import { STILL_MS } from './timing.js';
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

/** A campaign whose lead has had its first message, and waits for the cap to send the second. */
function outreachAskedWhileDown(
  ask: (handle: WorkflowHandle) => Promise<unknown>,
  status: 'paused' | 'cancelled',
): Situation {
  return async (user) => {
    const outreach = await Outreach.start(user, {
      steps: TWO_MESSAGES,
      pace: { caps: { messagesPerDay: 1 } },
      writes: ['First', 'Second'],
    });
    await outreach.leadWaitsFor('daily_cap');
    const { workflowId } = await user.job(outreach.id);
    return {
      assertStands: () => outreach.assertLeadWaitsFor('daily_cap'),
      whileDown: (temporal) => ask(temporal.workflow.getHandle(workflowId)),
      async finish() {
        same((await user.job(outreach.id)).status, status);
        await user.setPace({ caps: { messagesPerDay: 2 } });
        await delay(STILL_MS);
        await user.assertWrote(outreach.people, ['First']);
        if (status === 'cancelled') return;
        await user.api.call('POST /campaigns/:id/resume', { params: outreach });
        await outreach.assertEndsRightly();
      },
    };
  };
}

/** Postgres has yet to learn of these. */
export const PAUSES_BY_SIGNAL: Record<string, Situation> = {
  'an outreach paused by a signal that no worker took': outreachAskedWhileDown(
    (handle) => handle.signal('pause'),
    'paused',
  ),
  'an outreach cancelled in Temporal while no worker ran': outreachAskedWhileDown(
    (handle) => handle.cancel(),
    'cancelled',
  ),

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
