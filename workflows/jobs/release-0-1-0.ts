import { WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import {
  CancellationScope,
  condition,
  continueAsNew,
  isCancellation,
  patched,
  scheduleActivity,
  setHandler,
  startChild,
  TemporalFailure,
  workflowInfo,
} from '@temporalio/workflow';
import type { ChildJob, JobInput, Progress, StatusSignal } from '../../core/jobs/job.js';
import { DAY } from '../../core/time.js';
import { PATIENTLY } from './activities.js';
import { pauseSignal, progressQuery, resumeSignal, wakeSignal } from './messages.js';

interface Report {
  progress: Progress;
  next: string | null;
  children?: ChildJob[];
}

/**
 * Replays a run that release 0.1.0 began, command for command, and continues it as new at the first chance. Today's activities
 * answer it without a request. This file can go once no such run is left.
 */
export async function handOverRelease010({ jobId, progress }: JobInput): Promise<Progress> {
  let report: Report = {
    progress: progress ?? { status: 'running', done: 0, total: 0, waiting: null, eta: null },
    next: null,
  };
  let [mustAsk, offered] = [true, [] as ChildJob[]];
  /** A pause or resume that Postgres has yet to learn. */
  let unstored: 'running' | 'paused' | undefined;

  const takeSignal =
    (status?: typeof unstored) =>
    (signal?: StatusSignal): void => {
      mustAsk = true;
      if (status) unstored = signal?.stored ? undefined : status;
    };
  setHandler(pauseSignal, takeSignal('paused'));
  setHandler(resumeSignal, takeSignal('running'));
  setHandler(wakeSignal, takeSignal());
  setHandler(progressQuery, () => report.progress);

  async function run(name: string, status?: string): Promise<void> {
    if (name === 'planJob') [mustAsk, unstored] = [false, undefined];
    report = await scheduleActivity<Report>(name, [{ jobId, status }], {
      startToCloseTimeout: '1 minute',
      retry: PATIENTLY,
    });
  }

  async function startLeads(): Promise<void> {
    const fresh = (report.children ?? []).filter(
      (child) => !offered.some((earlier) => earlier.jobId === child.jobId),
    );
    await Promise.all(
      fresh.map(({ jobId, workflowId }) =>
        startChild('outreachLead', {
          workflowId,
          args: [{ jobId }],
          workflowIdReusePolicy: 'REJECT_DUPLICATE',
          parentClosePolicy: 'ABANDON',
          cancellationType: 'ABANDON',
        }).catch((error: unknown) =>
          error instanceof WorkflowExecutionAlreadyStartedError ? undefined : Promise.reject(error),
        ),
      ),
    );
    offered = report.children ?? [];
  }

  try {
    for (;;) {
      if (mustAsk) await run('planJob', unstored);
      if (report.next === null) return report.progress;
      const { historyLength, continueAsNewSuggested } = workflowInfo();
      if (!unstored && (continueAsNewSuggested || historyLength >= 500 || patched('hand-over')))
        await continueAsNew({ jobId, progress: report.progress });
      await startLeads();
      const { waiting } = report.progress;
      if (waiting && !mustAsk) {
        const waitMs =
          waiting.until === null ? 90 * DAY : Math.max(1, Date.parse(waiting.until) - Date.now());
        await (waiting.reason === 'leads' && waiting.until === null
          ? condition(() => mustAsk)
          : condition(() => mustAsk, waitMs));
      }
      if (mustAsk || waiting?.until === null || report.next === 'planJob') mustAsk = true;
      else await run(report.next);
    }
  } catch (error) {
    if (error instanceof TemporalFailure)
      await CancellationScope.nonCancellable(() =>
        run('planJob', isCancellation(error) ? 'cancelled' : 'failed'),
      );
    throw error;
  }
}
