import { z } from 'zod';
import { futureTimeFor } from '../../core/accounts/local-time.js';
import { assertAgentMayControl, assertEndsNoPauseSooner } from '../../core/agents/limits.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import { cancelJob } from '../../core/jobs/ending.js';
import { FINISHING_GRACE_MS, hasEnded, JOB_KINDS, JOB_STATUSES } from '../../core/jobs/job.js';
import { progressSchema } from '../../core/jobs/progress-schema.js';
import { pausedUntil, setJobStatus } from '../../core/jobs/status.js';
import { getJob, hasStepUnderWay, type Job, lockJob } from '../../core/jobs/store/jobs.js';
import { describeWait } from '../../core/jobs/wait-reasons.js';
import { LATER_FORMS, laterSchema } from '../../core/later.js';
import { type JobWithProgress, oneWithProgress } from '../../core/progress/progress.js';
import { timestamp } from '../../core/schemas.js';
import type { Store } from '../../core/store/store.js';
import { SECOND } from '../../core/time.js';
import type { Call, Services } from '../http/route.js';
import { problemSchema } from '../http/schemas.js';
import { watch } from './direct-call.js';

export const jobSchema = z
  .object({
    id: z.string(),
    kind: z.enum(JOB_KINDS),
    name: z.string().nullable(),
    status: z.enum(JOB_STATUSES),
    accountId: z.string().nullable(),
    scheduleId: z.string().nullable().describe('The `id` of the schedule that started it.'),
    workflowId: z.string(),
    workflowUrl: z.string().nullable().describe('Its page in the Temporal UI.'),
    progress: progressSchema,
    result: z.unknown(),
    error: problemSchema.nullable(),
    createdAt: timestamp,
    endedAt: timestamp.nullable(),
  })
  .meta({ title: 'Job' });

export function temporalUrlOf({ config }: Services, path: string): string | null {
  const ui = config.ANDANTE_TEMPORAL_UI_URL?.replace(/\/$/, '');
  return ui ? `${ui}/namespaces/${encodeURIComponent(config.TEMPORAL_NAMESPACE)}/${path}` : null;
}

export function presentJob(services: Services, job: JobWithProgress): z.infer<typeof jobSchema> {
  return {
    ...job,
    workflowUrl: job.status === 'draft' ? null : temporalUrlOf(services, `workflows/${job.workflowId}`),
    endedAt: hasEnded(job) ? job.statusChangedAt : null,
  };
}

const COMMANDS = {
  pause: 'After the response, it makes no new request to LinkedIn.',
  resume: 'It continues where it stopped.',
  cancel: 'After the response, it makes no new request to LinkedIn. Its results so far are kept.',
} as const;

type Command = keyof typeof COMMANDS;

export function describeCommand(
  command: Command,
  subject: 'Job' | 'Campaign',
): { name: string; summary: string; description: string } {
  const summary = `${command.charAt(0).toUpperCase()}${command.slice(1)} a ${subject.toLowerCase()}`;
  return { name: `${command}${subject}`, summary, description: COMMANDS[command] };
}

export const pauseBody = z.strictObject({
  until: laterSchema.nullish().describe(`When to resume it automatically. ${LATER_FORMS}`),
});

/** A pause with an end would otherwise overrule that reason later, when nobody is looking. */
function assertHasNotPausedItself({ status, waiting }: Job): void {
  if (status !== 'paused' || !waiting || describeWait(waiting.reason).attention !== 'owner') return;
  throw new AndanteError(
    'conflict',
    `It cannot resume automatically, because it waits for you. ${waiting.message}.`,
    'Resume it first, and then pause it until that time.',
  );
}

/**
 * A step may have passed the gate just before a pause, so the response waits until it can start no more requests. It does
 * not wait for the step to store its result, which an import can delay.
 */
export async function letStepEnd(store: Store, jobId: string): Promise<void> {
  const lastRequestAt = store.clock.now() + FINISHING_GRACE_MS + SECOND;
  await watch(
    () => hasStepUnderWay(store.db, jobId, store.clock.now()),
    (isUnderWay) => !isUnderWay || store.clock.now() > lastRequestAt,
  );
}

/** Changes Postgres first, which the gate obeys, so a pause holds even while Temporal or the workers are down. */
export async function controlJob(
  { store, keyScope }: Call,
  id: string,
  command: Command,
  { until }: z.infer<typeof pauseBody> = {},
): Promise<JobWithProgress> {
  const changed = await store.transact(async (tx) => {
    const job = await lockJob(tx, id);
    if (hasEnded(job)) {
      if (command === 'cancel' && job.status === 'cancelled') return job;
      throw new AndanteError(
        'conflict',
        `It has already ended: its status is ${job.status}.`,
        job.kind === 'crawl' && job.status === 'completed'
          ? forPrograms(
              `To continue, raise its maxProfiles with PATCH /api/campaigns/${id}.`,
              'To continue, raise its limit of profiles.',
            )
          : 'Start a new one.',
      );
    }
    if (job.status === 'draft' && command !== 'cancel')
      throw new AndanteError(
        'conflict',
        'It is a draft that has not been started.',
        forPrograms(`Start it with POST /api/campaigns/${id}/start.`, 'Start it first.'),
      );
    if (keyScope !== 'write') await assertAgentMayControl(tx.db, job, command);
    const end = until ? await futureTimeFor(tx, job, 'until', until) : null;
    if (end) assertHasNotPausedItself(job);
    if (keyScope !== 'write') assertEndsNoPauseSooner(job, end);
    if (command === 'cancel') await cancelJob(tx, job);
    else {
      await setJobStatus(tx, job, command === 'pause' ? 'paused' : 'running', pausedUntil(end));
      tx.afterCommit({ type: 'signal', workflowId: job.workflowId, signal: command });
    }
    return job;
  });
  if (command === 'resume') return oneWithProgress(store, changed);
  await letStepEnd(store, id);
  return oneWithProgress(store, await getJob(store.db, id));
}
