// Andante as it is deployed: Postgres, Temporal, the API and each worker in a process of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import '../../test/support/loopback-only.mjs';
import { freePort } from '../../dist/clients/cli/stack/ports.js';
import { startPostgres } from '../../dist/clients/cli/stack/postgres.js';
import { runningPid } from '../../dist/clients/cli/stack/processes.js';
import { startTemporalServer } from '../../dist/clients/cli/stack/temporal-server.js';
import { Andante } from '../../dist/clients/typed/index.js';
import { sandboxControl } from '../../dist/sandbox/control-client.js';
import { startSandbox } from '../../dist/sandbox/server.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const ADMIN_SECRET = 'the-admin-secret-of-this-run';

export async function until(look, { everyMs = 100, forMs = 600_000 } = {}) {
  for (const giveUpAt = Date.now() + forMs; Date.now() < giveUpAt; await delay(everyMs)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`This never came true: ${look}`);
}

export async function inParallel(items, atOnce, work) {
  const [queue, results] = [items.entries(), []];
  await Promise.all(
    Array.from({ length: atOnce }, async () => {
      for (const [index, item] of queue) results[index] = await work(item, index);
    }),
  );
  return results;
}

/** Starts a process again whenever it ends, as Compose would. */
function supervise(args, env, logFile) {
  const log = openSync(logFile, 'a');
  let [child, isStopping] = [undefined, false];
  const start = () => {
    child = spawn(process.execPath, args, { env, stdio: ['ignore', log, log] });
    child.once('exit', () => isStopping || setTimeout(() => isStopping || start(), 300));
  };
  start();
  process.once('exit', () => child.kill('SIGKILL'));
  const end = (signal) => child.kill(signal) && once(child, 'exit');
  return {
    get child() {
      return child;
    },
    log: () => readFileSync(logFile, 'utf8'),
    kill: () => end('SIGKILL'),
    stop(signal = 'SIGKILL') {
      isStopping = true;
      return end(signal);
    },
  };
}

async function superviseServer(name, dataDir, start) {
  let server = await start();
  const pid = () => runningPid(join(dataDir, `${name}.pid`));
  return {
    ...server,
    pid,
    stop: () => server.stop(),
    async kill(downMs) {
      process.kill(pid(), 'SIGKILL');
      await Promise.all([server.died, delay(downMs)]);
      server = await start();
    },
  };
}

/** The sandbox runs in the caller's process, so that its log outlives every crash. */
export async function startCluster({
  workers: workerCount = 1,
  people = 5000,
  root = ROOT,
  environment,
} = {}) {
  const dataDir = mkdtempSync(join(tmpdir(), 'andante-bench-'));
  const [postgresPort, temporalPort, uiPort, apiPort] = await Promise.all([0, 0, 0, 0].map(() => freePort()));
  const [postgres, temporal, simulated] = await Promise.all([
    superviseServer('postgres', dataDir, () =>
      startPostgres({ dataDir, port: postgresPort, password: 'bench' }),
    ),
    superviseServer('temporal', dataDir, () =>
      startTemporalServer({ dataDir, port: temporalPort, uiPort, namespace: 'default' }),
    ),
    startSandbox({ people }),
  ]);
  const env = {
    NODE_OPTIONS: `--import ${new URL('../../test/support/loopback-only.mjs', import.meta.url)} ${process.env.NODE_OPTIONS ?? ''}`,
    DATABASE_URL: postgres.url,
    TEMPORAL_ADDRESS: temporal.address,
    ANDANTE_PORT: String(apiPort),
    ANDANTE_ENCRYPTION_KEY: 'the-encryption-key-of-this-run-0123456789',
    ANDANTE_ADMIN_SECRET: ADMIN_SECRET,
    ANDANTE_SANDBOX_URL: simulated.url,
    ANDANTE_LINKEDIN_URL: simulated.url,
    ANDANTE_ALLOW_NETWORKS: '127.0.0.1',
    ANDANTE_REQUESTS_PER_MINUTE: '1000000',
    ...environment,
  };
  const main = join(root, 'dist/cli/main.js');
  await once(spawn(process.execPath, [main, 'migrate'], { env, stdio: 'ignore' }), 'exit');
  const api = supervise([main, 'api'], env, join(dataDir, 'api.log'));
  const workers = Array.from({ length: workerCount }, (_, index) =>
    supervise([main, 'worker'], env, join(dataDir, `worker-${index}.log`)),
  );
  const url = `http://127.0.0.1:${apiPort}`;
  const ready = () => until(async () => (await fetch(`${url}/ready`).catch(() => ({}))).ok);
  await ready();
  const sandbox = sandboxControl(simulated.url);
  return {
    url,
    dataDir,
    postgres,
    temporal,
    api,
    workers,
    sandbox,
    ready,
    async tenant() {
      const admin = new Andante({ url, key: ADMIN_SECRET });
      const { apiKey, tenant } = await admin.call('POST /admin/tenants', {
        body: { name: 'Bench', sandbox: true },
      });
      return Object.assign(new Andante({ url, key: apiKey }), { id: tenant.id, key: apiKey });
    },
    /** Connects the sandbox's member of this number, and changes its pace by each of `paces`. */
    async connect(client, member, paces, timeZone) {
      const { cookies, memberId } = await sandbox.signIn({ member });
      const userId = `account-${member}`;
      await client.call('POST /session', { userId, body: { cookies, timeZone } });
      for (const pace of paces)
        await client.call('PATCH /accounts/:userId', { params: { userId }, body: { pace } });
      return { userId, viewer: memberId };
    },
    async stop({ keep = false } = {}) {
      await Promise.all([api, ...workers].map((part) => part.stop()));
      await Promise.all([postgres.stop(), temporal.stop(), simulated.stop()]);
      if (!keep) rmSync(dataDir, { recursive: true, force: true });
    },
  };
}

export const steadyGap = (seconds) => [{ weight: 1, minSeconds: seconds, maxSeconds: seconds }];
