import { createHash } from 'node:crypto';
import { ApplicationFailure, CancelledFailure, Context } from '@temporalio/activity';
import { MINUTE, SECOND } from '../../core/time.js';
import { type Andante, ApiError, type Reply } from '../typed/index.js';
import type { Heartbeat, StartOptions, WaitOptions } from './types.js';

type Job = Reply<'GET /jobs/:jobId'>['job'];

/** The SDK passes on only as many heartbeats as the activity's timeout needs. */
const HEARTBEAT_MS = SECOND;
/** The wait between two polls is a tenth of the time waited so far, within these bounds. */
const POLL_MS = { least: 250, most: 30 * SECOND };
/** A shorter outage costs no attempt. Between two attempts, nothing could pass a cancellation on to the job. */
const OUTAGE_MS = 2 * MINUTE;

/** One attempt of an activity. It heartbeats its job's id, so that the next attempt goes on waiting for the same job. */
export class Attempt {
  readonly #context = Context.current();
  #heartbeat: Heartbeat = this.#context.info.heartbeatDetails ?? {};

  private constructor(private readonly api: Andante) {}

  /** Heartbeats while `work` runs, and turns an error of the API into a failure that Temporal retries only if that can help. */
  static async run<Result>(api: Andante, work: (attempt: Attempt) => Promise<Result>): Promise<Result> {
    const attempt = new Attempt(api);
    const timer = setInterval(() => attempt.#beat({}), HEARTBEAT_MS);
    try {
      return await work(attempt);
    } catch (error) {
      throw error instanceof ApiError ? failureOf(error, attempt.#heartbeat.jobId) : error;
    } finally {
      clearInterval(timer);
    }
  }

  /** The headers of a request that must take effect once. */
  once(options?: StartOptions): StartOptions {
    const { namespace, workflowExecution, activityId, activityRunId } = this.#context.info;
    const identity = [namespace, workflowExecution?.runId ?? activityRunId, activityId];
    const own = `temporal-${createHash('sha256').update(JSON.stringify(identity)).digest('hex')}`;
    return { userId: options?.userId, idempotencyKey: options?.idempotencyKey ?? own };
  }

  /** `request` returns the job's id. If an earlier attempt was lost before it could heartbeat that, the idempotency key finds the job. */
  async start(request: () => Promise<string>): Promise<string> {
    const jobId = this.#heartbeat.jobId ?? (await request());
    this.#beat({ jobId });
    return jobId;
  }

  /** Returns the job's result, and throws if the job fails or is cancelled. */
  async resultOf(jobId: string, options?: WaitOptions): Promise<unknown> {
    this.#beat({ jobId });
    const job = await this.#waitForEnd(jobId).catch(async (error: unknown) => {
      // A worker's shutdown and a timeout also cancel an attempt, and the job must outlive those.
      const isAskedFor =
        error instanceof CancelledFailure && this.#context.cancellationDetails?.cancelRequested;
      if (isAskedFor && options?.cancelJob) await cancelUnlessEnded(this.api, jobId);
      throw error;
    });
    if (job.status === 'completed') return job.result;
    const cancelled = { code: 'cancelled', message: 'The job was cancelled in Andante.', action: '' };
    throw failureOf({ ...(job.error ?? cancelled), retryable: false }, jobId);
  }

  async #waitForEnd(jobId: string): Promise<Job> {
    const startedAt = Date.now();
    let respondedAt = startedAt;
    for (;;) {
      try {
        const { job } = await this.api.call('GET /jobs/:jobId', { params: { jobId } });
        if (job.endedAt) return job;
        const { status, done, total, eta, waiting } = job.progress;
        this.#beat({ progress: { status, done, total, eta, waitingFor: waiting?.reason ?? null } });
        respondedAt = Date.now();
      } catch (error) {
        if (!(error instanceof ApiError && error.retryable) || Date.now() - respondedAt > OUTAGE_MS)
          throw error;
      }
      await this.#context.sleep(
        Math.min(Math.max((Date.now() - startedAt) / 10, POLL_MS.least), POLL_MS.most),
      );
    }
  }

  #beat(news: Heartbeat): void {
    this.#heartbeat = { ...this.#heartbeat, ...news };
    this.#context.heartbeat(this.#heartbeat);
  }
}

export async function cancelUnlessEnded(api: Andante, jobId: string): Promise<void> {
  try {
    await api.call('POST /jobs/:jobId/cancel', { params: { jobId } });
  } catch (error) {
    if (!(error instanceof ApiError && error.code === 'conflict')) throw error;
  }
}

function failureOf(
  { code, message, action, retryable }: Pick<ApiError, 'code' | 'message' | 'action' | 'retryable'>,
  jobId: string | undefined,
): ApplicationFailure {
  return ApplicationFailure.create({
    type: code,
    message: `${message} ${action}`.trim(),
    nonRetryable: !retryable,
    details: jobId ? [{ jobId }] : [],
  });
}
