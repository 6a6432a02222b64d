import { hasEnded, type JobStatus } from '../jobs/job.js';
import type { Job } from '../jobs/store/jobs.js';
import { type LeftOut, leftOutIn } from '../results/left-out.js';
import { type Missing, missingIn } from '../results/missing.js';
import type { Schedule } from './store/schedules.js';
import { rulesOf } from './types.js';

export interface Run {
  id: string;
  jobIds: string[];
  openJobId: string | null;
  status: JobStatus;
  startedAt: Date;
  endedAt: Date | null;
  added: number;
  stoppedEarly: boolean;
  missing: Missing[];
  leftOut: LeftOut[];
  error: Job['error'];
}

/** A run of several jobs has the first of these statuses that any of them has. */
const PRECEDENCE: JobStatus[] = ['running', 'paused', 'completed', 'failed', 'cancelled'];

/** Sums up a schedule's runs from their jobs, which may stand among those of other schedules. */
export function runsOf({ id, type }: Schedule, allJobs: readonly Job[]): Run[] {
  const own = allJobs.filter(({ scheduleId }) => scheduleId === id);
  const startTimes = new Set(own.map(({ createdAt }) => createdAt.getTime()));
  return [...startTimes].map((startTime) => {
    const jobs = own.filter(({ createdAt }) => createdAt.getTime() === startTime);
    const jobIds = jobs.map((job) => job.id);
    const lastChange = Math.max(...jobs.map(({ statusChangedAt }) => statusChangedAt.getTime()));
    return {
      id: jobIds[0] ?? '',
      jobIds,
      openJobId: jobs.find((job) => !hasEnded(job))?.id ?? null,
      status: PRECEDENCE.find((status) => jobs.some((job) => job.status === status)) ?? 'running',
      startedAt: new Date(startTime),
      endedAt: jobs.every(hasEnded) ? new Date(lastChange) : null,
      added: jobs.reduce((sum, job) => sum + rulesOf(type).addedBy(job), 0),
      stoppedEarly: jobs.some(({ result }) => (result as { stoppedEarly?: boolean } | null)?.stoppedEarly),
      missing: jobs.flatMap(({ result }) => missingIn(result)),
      leftOut: jobs.flatMap(({ result }) => leftOutIn(result)),
      error: jobs.find(({ error }) => error)?.error ?? null,
    };
  });
}
