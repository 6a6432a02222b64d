// One build of Andante on Temporal's time-skipping server. It shares a clock with the sandbox, so all run in this process.
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DateTime } from 'luxon';
import pg from 'pg';
import { freePort } from '../../clients/cli/stack/ports.js';
import { startPostgres } from '../../clients/cli/stack/postgres.js';
import type { Andante } from '../../clients/typed/index.js';
import { taskQueueOf } from '../../core/temporal/task-queue.js';
import { type SandboxControl, sandboxControl } from '../../sandbox/control-client.js';
import { startSandbox } from '../../sandbox/server.js';
import {
  followSkippedTime,
  startTimeSkipping,
  withholdTimerCancellations,
} from '../../test/support/time-skipping.js';
import { inParallel } from '../support/async.js';
import { ROOT } from '../support/checkout.js';
import { addTenant, settingsFor } from '../support/settings.js';
import { type HistoryEvent, runsOf, temporalClient } from '../support/temporal.js';

const TASK_QUEUE = 'simulation';

export interface JobHistory {
  kind: string;
  runs: HistoryEvent[][];
}

export interface Simulation {
  client: Andante;
  sandbox: SandboxControl;
  /** It begins at midnight before a Monday, in UTC. */
  startedAt: number;
  sleepUntil(at: number): Promise<void>;
  histories(): Promise<JobHistory[]>;
  stop(): Promise<void>;
}

/** These parts have the same interface in the baseline as in this checkout. */
type Product = typeof import('../../api/server.js') &
  typeof import('../../core/config.js') &
  typeof import('../../core/logger.js') &
  typeof import('../../core/store/migrate.js') &
  typeof import('../../worker/sdk-runtime.js') &
  typeof import('../../worker/worker.js');

async function loadProduct(root: string): Promise<Product> {
  // A release has its own copy of Temporal's SDK.
  const fromBuild = createRequire(join(root, 'package.json'));
  if (root !== ROOT) followSkippedTime(fromBuild('@temporalio/worker').Worker);
  withholdTimerCancellations(fromBuild('@temporalio/worker/lib/workflow-codec-runner').WorkflowCodecRunner);
  const paths = [
    'api/server',
    'core/config',
    'core/logger',
    'core/store/migrate',
    'worker/sdk-runtime',
    'worker/worker',
  ];
  const modules = paths.map((path) => import(pathToFileURL(join(root, 'dist', `${path}.js`)).href));
  return Object.assign({}, ...(await Promise.all(modules)));
}

async function readHistories(databaseUrl: string, temporalAddress: string): Promise<JobHistory[]> {
  const db = new pg.Client(databaseUrl);
  await db.connect();
  // The time-skipping server cannot list workflows.
  const { rows } = await db.query<{ kind: string; id: string }>('select kind, workflow_id as id from jobs');
  await db.end();
  const temporal = await temporalClient(temporalAddress);
  return inParallel(rows, 4, async ({ kind, id }) => {
    const runs: HistoryEvent[][] = [];
    for await (const run of runsOf(temporal, id)) runs.push(run);
    return { kind, runs };
  });
}

export async function startSimulation(root: string): Promise<Simulation> {
  const product = await loadProduct(root);
  const logger = product.createLogger({ level: 'error' });
  product.installSdkRuntime(logger);
  const dataDir = mkdtempSync(join(tmpdir(), 'andante-bench-'));
  const postgres = await startPostgres({ dataDir, port: await freePort(), password: 'bench' });
  const startedAt = DateTime.utc().plus({ weeks: 1 }).startOf('week').toMillis();
  const time = await startTimeSkipping({
    taskQueue: root === ROOT ? taskQueueOf({ ANDANTE_TASK_QUEUE: TASK_QUEUE }) : TASK_QUEUE,
    startAt: startedAt,
    longestSilenceMs: 1200,
  });
  const simulated = await startSandbox({ people: 50_000, now: time.clock.now });
  const config = product.loadConfig({
    ...settingsFor({
      databaseUrl: postgres.url,
      temporalAddress: time.address,
      sandboxUrl: simulated.url,
      apiPort: 0,
    }),
    ANDANTE_TASK_QUEUE: TASK_QUEUE,
  });
  const options = { config, logger, clock: time.clock };
  await product.migrate(config.DATABASE_URL);
  const api = await product.startApi(options);
  const worker = await product.startWorker(options);
  return {
    client: await addTenant(api.url),
    sandbox: sandboxControl(simulated.url),
    startedAt,
    sleepUntil: (at) => time.sleep(at - time.clock.now()),
    histories: () => readHistories(postgres.url, time.address),
    async stop() {
      await Promise.all([api.stop(), worker.stop()]);
      await Promise.all([postgres.stop(), time.stop(), simulated.stop()]);
      rmSync(dataDir, { recursive: true, force: true });
    },
  };
}
