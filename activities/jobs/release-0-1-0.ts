import type { JobKind } from '../../core/jobs/job.js';
import { hasEnded } from '../../core/jobs/job.js';
import { progressOf } from '../../core/jobs/status.js';
import type { Dependencies } from '../dependencies.js';
import { GONE } from './booking.js';
import type { Locked } from './lock.js';
import { withLockedJob } from './lock.js';
import { jobTransactions } from './transactions.js';

/** The activities that a run of release 0.1.0 may be waiting for. */
const NAMES = [
  'planJob',
  'readSearchPage',
  'visitProfile',
  'readConnectionsPage',
  'lookUp',
  'checkSession',
  'pollInbox',
  'listConversations',
  'readThreads',
  'identifyPerson',
  'readSentInvitations',
  'performAction',
  'verifyAction',
  'readCompany',
  'readOpenings',
  'readPosts',
  'tryStrategies',
];

interface Call {
  jobId: string;
  /** Only today's calls have it. */
  kind?: JobKind;
  status?: 'running' | 'paused' | 'cancelled' | 'failed';
}

type Activities = Record<string, (input: never) => Promise<unknown>>;

/** Answers such a run's calls without a request: it stores the status that they bring, and has the run ask again. */
export function servingRelease010({ store }: Dependencies, activities: Activities): Activities {
  async function report({ jobId, status }: Call): Promise<object> {
    const found = await withLockedJob(store, jobId, async (locked) => {
      const { storeStatus, cancelJob, failJob } = jobTransactions;
      if (status === 'running' || status === 'paused') await storeStatus(locked as Locked, { status });
      else if (status) await (status === 'failed' ? failJob : cancelJob)(locked as Locked, {});
      return progressOf(locked.job);
    });
    const progress = found ?? GONE.progress;
    return { progress, next: hasEnded(progress) ? null : 'planJob' };
  }
  const either = (name: string) => (call: Call) =>
    (call.kind && activities[name]?.(call as never)) || report(call);
  return { ...activities, ...Object.fromEntries(NAMES.map((name) => [name, either(name)])) };
}
