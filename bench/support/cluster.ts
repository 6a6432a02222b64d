// Andante as it is deployed: Postgres, Temporal, the API and each worker in a process of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { freePort } from '../../clients/cli/stack/ports.js';
import { startPostgres } from '../../clients/cli/stack/postgres.js';
import { startTemporalServer } from '../../clients/cli/stack/temporal-server.js';
import { builtPath } from '../../core/package.js';
import { type SandboxControl, sandboxControl } from '../../sandbox/control-client.js';
import { until } from './async.js';
import { commandIn, LOOPBACK_ONLY, ROOT } from './checkout.js';
import { addTenant, settingsFor, type Tenant } from './settings.js';
import { type Supervised, type SupervisedServer, supervise, superviseServer } from './supervise.js';
import { required } from './values.js';

// From the build: tsx names each closure as it is made, and that work would count against the product.
const { startSandbox }: typeof import('../../sandbox/server.js') = await import(
  pathToFileURL(builtPath('sandbox/server.js')).href
);

export interface ClusterOptions {
  workers?: number;
  people?: number;
  /** The built checkout that the API and the workers run from. */
  root?: string;
  environment?: NodeJS.ProcessEnv;
  /** Whether Temporal hands a new activity straight to the worker that scheduled it. */
  eagerStart?: boolean;
}

export interface WorkerOptions {
  nodeOptions?: string[];
  environment?: NodeJS.ProcessEnv;
}

export interface Cluster {
  url: string;
  dataDir: string;
  postgres: SupervisedServer & { url: string };
  temporal: SupervisedServer & { address: string };
  api: Supervised;
  workers: Supervised[];
  sandbox: SandboxControl;
  addWorker(options?: WorkerOptions): Supervised;
  ready(): Promise<void>;
  tenant(): Promise<Tenant>;
  stop(options?: { keep?: boolean }): Promise<void>;
}

export const firstWorker = ({ workers }: Cluster): Supervised => required(workers[0], 'worker');

/** The sandbox runs in the caller's process, so that its log outlives every crash. */
export async function startCluster({
  workers: workerCount = 1,
  people = 5000,
  root = ROOT,
  environment,
  eagerStart = false,
}: ClusterOptions = {}): Promise<Cluster> {
  const dataDir = mkdtempSync(join(tmpdir(), 'andante-bench-'));
  const [postgresPort, temporalPort, uiPort, apiPort] = await Promise.all([
    freePort(),
    freePort(),
    freePort(),
    freePort(),
  ]);
  const [postgres, temporal, simulated] = await Promise.all([
    superviseServer('postgres', dataDir, () =>
      startPostgres({ dataDir, port: postgresPort, password: 'bench' }),
    ),
    superviseServer('temporal', dataDir, () =>
      startTemporalServer({
        dataDir,
        port: temporalPort,
        uiPort,
        namespace: 'default',
        dynamicConfig: {
          'system.enableActivityEagerExecution': eagerStart,
          // A release that sets no fairness keys must not pay for fair matching.
          ...(root !== ROOT && { 'matching.enableFairness': false }),
        },
      }),
    ),
    startSandbox({ people }),
  ]);
  const env = {
    ...LOOPBACK_ONLY,
    ...settingsFor({
      databaseUrl: postgres.url,
      temporalAddress: temporal.address,
      sandboxUrl: simulated.url,
      apiPort,
    }),
    ...environment,
  };
  const main = commandIn(root);
  await once(spawn(process.execPath, [main, 'migrate'], { env, stdio: 'ignore' }), 'exit');
  const api = supervise([main, 'api'], env, join(dataDir, 'api.log'));
  const workers: Supervised[] = [];
  function addWorker({ nodeOptions = [], environment }: WorkerOptions = {}): Supervised {
    const logFile = join(dataDir, `worker-${workers.length}.log`);
    const worker = supervise([...nodeOptions, main, 'worker'], { ...env, ...environment }, logFile);
    workers.push(worker);
    return worker;
  }
  while (workers.length < workerCount) addWorker();
  const url = `http://127.0.0.1:${apiPort}`;
  async function ready(): Promise<void> {
    await until(async () => (await fetch(`${url}/ready`).catch(() => undefined))?.ok);
  }
  await ready();
  return {
    url,
    dataDir,
    postgres,
    temporal,
    api,
    workers,
    sandbox: sandboxControl(simulated.url),
    addWorker,
    ready,
    tenant: () => addTenant(url),
    async stop({ keep = false } = {}) {
      await Promise.all([api, ...workers].map((part) => part.stop()));
      await Promise.all([postgres.stop(), temporal.stop(), simulated.stop()]);
      if (!keep) rmSync(dataDir, { recursive: true, force: true });
    },
  };
}
