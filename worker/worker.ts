import { NativeConnection, Worker } from '@temporalio/worker';
import { Agent } from 'undici';
import type { Dependencies } from '../activities/dependencies.js';
import { createActivities } from '../activities/index.js';
import { cacheLearntIds } from '../activities/jobs/learnt-ids.js';
import { guardedConnector } from '../core/guarded-connector.js';
import { loadIds } from '../core/operations/ids.js';
import { openBackend, type ProcessOptions } from '../core/process/backend.js';
import { whenDatabaseIsNewer } from '../core/store/schema-watch.js';
import { connectionSettings } from '../core/temporal/connection.js';
import { taskQueueOf } from '../core/temporal/task-queue.js';
import { createVoyager } from '../linkedin/voyager.js';
import { activityInterceptor } from './activity-interceptor.js';
import { WORKFLOW_BUNDLE_PATH } from './bundle-path.js';
import { limitLocalReads } from './local-reads.js';
import { createMetrics } from './metrics.js';
import { Recovery } from './recovery.js';
import { installSdkRuntime } from './sdk-runtime.js';
import { keepSweeping } from './sweeper.js';

/**
 * Workflows share one thread, and after a restart each must be replayed, which takes up to a third of a second. With many
 * at once, all would pass Temporal's 10 seconds for a task, and begin again for ever.
 */
const WORKFLOW_TASKS_AT_ONCE = 12;
const LOCAL_READS_AT_ONCE = WORKFLOW_TASKS_AT_ONCE / 3;

export interface WorkerOptions extends ProcessOptions {
  /** Shortens the client's waits where LinkedIn is simulated. */
  timing?: { retryDelaysMs?: number[]; requestTimeoutMs?: number };
}

export interface RunningWorker {
  /** Lets the steps under way end first. */
  stop(): Promise<void>;
  /** Rejects if the worker dies by itself. */
  finished: Promise<void>;
}

export async function startWorker(options: WorkerOptions): Promise<RunningWorker> {
  const { config, logger } = options;
  const ids = loadIds(config.ANDANTE_LINKEDIN_IDS);
  installSdkRuntime(logger, config.ANDANTE_METRICS_ADDRESS);
  const metrics = createMetrics();
  const backend = await openBackend(options, { preparesStatements: true });
  const recovery = new Recovery(backend, config, logger);
  await recovery.catchUp().catch(async (error: unknown) => {
    await backend.close();
    throw error;
  });
  const connection = await NativeConnection.connect({
    ...connectionSettings(config),
    // Histories hold only ids, so there is little to compress. The SDK's gzip leaves glibc's heap in pieces, and a busy
    // worker grows by tens of kB a step.
    grpcCompression: { codec: 'none' },
  });
  const connectGuarded = guardedConnector(config.ANDANTE_ALLOW_NETWORKS);
  const dependencies: Dependencies = {
    store: backend.store,
    temporal: backend.temporal,
    logger,
    metrics,
    linkedin: createVoyager({
      connectGuarded,
      ids,
      onFallback: (operation, strategy) => {
        metrics.fellBack(operation, strategy);
        logger.info({ operation, strategy }, 'A read needed a fallback');
      },
      ...options.timing,
    }),
    learntIdsOf: cacheLearntIds(backend.store.db),
    dashboardUrl:
      config.ANDANTE_DASHBOARD_URL?.replace(/\/$/, '') ?? `http://127.0.0.1:${config.ANDANTE_PORT}`,
    listsWaits: () => backend.searchAttributes.hasWaits,
    labeller: backend.labeller,
    origins: { linkedin: config.ANDANTE_LINKEDIN_URL, sandbox: config.ANDANTE_SANDBOX_URL },
    webhookDispatcher: new Agent({ connect: connectGuarded }),
  };
  const worker = await Worker.create({
    connection,
    namespace: config.TEMPORAL_NAMESPACE,
    taskQueue: taskQueueOf(config),
    workflowBundle: { codePath: WORKFLOW_BUNDLE_PATH },
    activities: createActivities(dependencies),
    interceptors: { activity: [limitLocalReads(LOCAL_READS_AT_ONCE), activityInterceptor(logger)] },
    // Activities mostly wait on the network, and slow webhook endpoints must leave room for the rest.
    maxConcurrentActivityTaskExecutions: 300,
    maxConcurrentWorkflowTaskExecutions: WORKFLOW_TASKS_AT_ONCE,
    // A task that finds no poller waiting is written to Temporal's database and read again.
    maxConcurrentWorkflowTaskPolls: WORKFLOW_TASKS_AT_ONCE,
    // Left to itself, the SDK would cache as many as the whole heap can hold.
    maxCachedWorkflows: config.ANDANTE_CACHED_WORKFLOWS,
    // After a crash, this is how long a workflow waits for the worker that had it cached. A shorter time would slow a worker
    // that is behind, since each task that waits longer is queued again, and sent with its whole history.
    stickyQueueScheduleToStartTimeout: '10 seconds',
  });

  const stopSweeping = new AbortController();
  const sweeping = keepSweeping(backend, recovery, config, logger, stopSweeping.signal);
  let refusal: Error | undefined;
  void whenDatabaseIsNewer(backend.store.db, stopSweeping.signal).then((error) => {
    refusal = error;
    stopSweeping.abort();
    if (worker.getState() === 'RUNNING') worker.shutdown();
  });
  const finished = worker.run().finally(async () => {
    stopSweeping.abort();
    await sweeping;
    await Promise.all([
      dependencies.linkedin.close(),
      dependencies.webhookDispatcher.destroy(),
      connection.close(),
      backend.close(),
    ]);
    if (refusal) throw refusal;
  });
  return {
    finished,
    stop(): Promise<void> {
      if (worker.getState() === 'RUNNING') worker.shutdown();
      return finished;
    },
  };
}
