import { inputOf } from '../jobs/inputs.js';
import type { Job } from '../jobs/store/jobs.js';
import type { QueueClass } from './entry.js';

/** A watch reads again what is already known, so it gets only the budget that other work leaves. */
export function backgroundClassOf(job: Pick<Job, 'kind' | 'input' | 'scheduleId'>): QueueClass {
  if (job.kind === 'dossier' && job.scheduleId) return 'watch';
  return job.kind === 'profiles' && inputOf(job, 'profiles').watch ? 'watch' : 'background';
}
