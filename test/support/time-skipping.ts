import { Context } from '@temporalio/activity';
import { TestWorkflowEnvironment } from '@temporalio/testing';
import { type ActivityInterceptorsFactory, Worker } from '@temporalio/worker';
import { WorkflowCodecRunner } from '@temporalio/worker/lib/workflow-codec-runner';
import { findTemporalBinary } from '../../clients/cli/stack/temporal-binary.js';
import { type Clock, HOUR } from '../../core/time.js';

const TICK_MS = 50;

function scheduledAt(): number | undefined {
  try {
    return Context.current().info.currentAttemptScheduledTimestampMs;
  } catch {
    return undefined;
  }
}

/** By task queue: neither a local activity nor a repeated one bears the skipped time, so the server must be asked for it. */
const clockReaders = new Map<string, () => Promise<void>>();
const workers = new Set<Worker>();

/** Has the workers of one copy of the SDK read the skipped time. A benchmark also runs a release, which has its own copy. */
export function followSkippedTime(workerClass: typeof Worker): void {
  const createWorker = workerClass.create.bind(workerClass);
  workerClass.create = async (options) => {
    const readClock: ActivityInterceptorsFactory = (context) => ({
      inbound: {
        async execute(input, next) {
          if (context.info.isLocal || context.info.attempt > 1) await clockReaders.get(options.taskQueue)?.();
          return next(input);
        },
      },
    });
    const worker = await createWorker({
      ...options,
      interceptors: {
        ...options.interceptors,
        activity: [...(options.interceptors?.activity ?? []), readClock],
      },
    });
    for (const other of workers) if (other.getState() === 'STOPPED') workers.delete(other);
    workers.add(worker);
    return worker;
  };
}
followSkippedTime(Worker);

/**
 * The server stalls a workflow that cancels a timer just as that fires, which weeks of work are sure to do.
 * From this call on, it hears of no cancellation: such a timer fires, and the SDK ignores it.
 */
export function withholdTimerCancellations(runner = WorkflowCodecRunner): void {
  const { encodeCompletion } = runner.prototype;
  runner.prototype.encodeCompletion = function (completion) {
    const { successful } = completion;
    if (successful?.commands)
      successful.commands = successful.commands.filter(({ cancelTimer }) => !cancelTimer);
    return encodeCompletion.call(this, completion);
  };
}

function isAtWork(): boolean {
  return [...workers].some((worker) => {
    const status = worker.getStatus();
    return status.numInFlightActivities + status.numInFlightWorkflowActivations > 0;
  });
}

interface TimeSkipping {
  address: string;
  clock: Clock;
  sleep(ms: number): Promise<void>;
  stop(): Promise<void>;
}

/** Temporal's time-skipping server, and a clock that follows it, for the API, the worker and the sandbox alike. */
export async function startTimeSkipping({
  taskQueue,
  startAt = 0,
  longestSilenceMs = 8000,
}: {
  taskQueue: string;
  startAt?: number;
  longestSilenceMs?: number;
}): Promise<TimeSkipping> {
  const executable = { type: 'existing-path', path: await findTemporalBinary('test-server') } as const;
  const env = await TestWorkflowEnvironment.createTimeSkipping({ server: { executable } });
  let skippedMs = 0;
  const catchUp = (serverTime: number): void => {
    skippedMs = Math.max(skippedMs, serverTime - Date.now());
  };
  clockReaders.set(taskQueue, async () => catchUp(await env.currentTimeMs()));
  // Counted in ticks, which stand still while this process is starved of CPU.
  let silentMs = 0;
  const clock = {
    now() {
      silentMs = 0;
      catchUp(scheduledAt() ?? 0);
      return Date.now() + skippedMs;
    },
  };
  // The server forgets to release the lock of an activity that ends during a workflow task, and then
  // stops skipping for good. With no activity at work, a sleep that hangs can only be waiting for that lock.
  async function sleepPart(ms: number): Promise<void> {
    silentMs = 0;
    let used = process.cpuUsage();
    const watch = setInterval(() => {
      // Neither a long replay nor a slow disk asks the clock.
      const isBusy = isAtWork() || process.cpuUsage(used).user / 1000 > TICK_MS / 4;
      used = process.cpuUsage();
      silentMs = isBusy ? 0 : silentMs + TICK_MS;
      if (silentMs < longestSilenceMs) return;
      silentMs = 0;
      void env.connection.testService?.unlockTimeSkipping({});
    }, TICK_MS);
    await env.sleep(ms).finally(() => clearInterval(watch));
  }
  async function sleep(ms: number): Promise<void> {
    // In parts: the server hangs up on a call that outlasts two keep-alive pings, and its repeat would sleep twice.
    for (let left = Math.round(ms); left > 0; left -= 2 * HOUR) await sleepPart(Math.min(left, 2 * HOUR));
    catchUp(await env.currentTimeMs());
  }
  // Nothing runs yet, so one leap will do.
  if (startAt > Date.now()) await env.sleep(Math.round(startAt - Date.now()));
  await sleep(0);
  return { address: env.address, clock, sleep, stop: () => env.teardown() };
}
