import type { Progress } from '../jobs/job.js';
import { progressOf } from '../jobs/status.js';
import type { Job } from '../jobs/store/jobs.js';
import { summarizeFunnels } from '../outreach/store/funnel.js';
import { QueueView } from '../queue/view.js';
import { withPresentWaits } from '../queue/waits.js';
import type { Store } from '../store/store.js';
import { withCampaignWaits } from './campaign-waits.js';
import { readEtas } from './eta.js';

export type JobWithProgress = Job & { progress: Progress };

/** Adds each job's progress as it is now. A workflow's own `progress` query is as of the last time that it woke. */
export async function withProgress(store: Store, stored: readonly Job[]): Promise<JobWithProgress[]> {
  const queues = new QueueView(store.db, store.clock.now());
  const jobs = await withCampaignWaits(store.db, await withPresentWaits(store, stored, queues), queues);
  const etas = await readEtas(store, jobs);
  const funnels = await summarizeFunnels(
    store.db,
    jobs.filter(({ kind }) => kind === 'outreach').map(({ id }) => id),
  );
  return jobs.map((job) => {
    const progress = progressOf({ ...job, eta: etas.get(job.id) ?? null });
    const funnel = funnels.get(job.id)?.funnel;
    return { ...job, progress: funnel ? { ...progress, funnel } : progress };
  });
}

export async function oneWithProgress(store: Store, job: Job): Promise<JobWithProgress> {
  const [shown] = await withProgress(store, [job]);
  return shown as JobWithProgress;
}
