import { join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { type Environment, loadConfig } from '../../../core/config.js';
import { createLogger, type Logger } from '../../../core/logger.js';
import { upgradeDatabase } from '../../../core/process/upgrade-database.js';
import type { Secret } from '../../../core/secret.js';
import { connectDatabase } from '../../../core/store/database.js';
import { forgetOrigins } from '../../../core/tenants/store/origins.js';
import { type Sandbox, startSandbox } from '../../../sandbox/server.js';
import { bootstrap } from './bootstrap.js';
import { clearCopyMark, isMarkedAsCopy } from './copies.js';
import { claimDataDir, loadSecrets, type Runtime, writeRuntime } from './data-dir.js';
import { outlastFullDisk, watchDisk } from './full-disk.js';
import { assertPortFree, freePort, keptPort } from './ports.js';
import { assertClusterUsable, startPostgres } from './postgres.js';
import { startTemporalServer } from './temporal-server.js';

export interface StackOptions {
  dataDir: string;
  /** The API's. With 0, every part takes any free port. */
  port: number;
  environment: Environment;
}

export interface Stack {
  runtime: Runtime;
  /** Settles, with the cause, if a part ends by itself. */
  died: Promise<unknown>;
  stop(): Promise<void>;
}

interface Part {
  stop(): Promise<void> | void;
  died?: Promise<unknown>;
}

const USUAL_PORTS = { postgres: 5433, temporal: 7233, temporalUi: 8233, sandbox: 3001 };
const STOP_TIMEOUT_MS = 20_000;

/** Like `Promise.all`, but a failure waits for the others, so that everything that started can be stopped. */
async function together<T extends readonly unknown[] | []>(
  starting: T,
): Promise<{ -readonly [K in keyof T]: Awaited<T[K]> }> {
  await Promise.allSettled(starting);
  return Promise.all(starting);
}

/** The API and the worker then find the tenants restored, and hold their writes. */
async function recordCopy(dataDir: string, databaseUrl: Secret): Promise<void> {
  const db = connectDatabase(databaseUrl);
  await forgetOrigins(db).finally(() => db.destroy());
  clearCopyMark(dataDir);
}

/** Nothing in the sandbox may keep real accounts from running. */
function startSandboxAnyway(dataDir: string, port: number, logger: Logger): Promise<Sandbox> {
  const stateDir = join(dataDir, 'sandbox');
  return startSandbox({ port, stateDir }).catch((error: unknown) => {
    logger.warn(
      { err: error, stateDir },
      "The sandbox's saved state cannot be used, so it starts empty and saves nothing. Delete that folder to reset it",
    );
    return startSandbox();
  });
}

async function startParts(options: StackOptions, track: <T extends Part>(part: T) => T): Promise<Runtime> {
  const dataDir = resolve(options.dataDir);
  const given = Object.fromEntries(Object.entries(options.environment).filter(([, value]) => value));
  // A start by the wrong user must leave no files of theirs in the folder.
  if (!given.DATABASE_URL) assertClusterUsable(dataDir);
  track({ stop: claimDataDir(dataDir) });
  await assertPortFree(options.port);
  const secrets = loadSecrets(dataDir);
  const own = {
    ANDANTE_ENCRYPTION_KEY: secrets.encryptionKey,
    ANDANTE_ADMIN_SECRET: secrets.adminSecret,
    ...given,
  };
  // A bad setting is reported before anything starts.
  const { TEMPORAL_NAMESPACE: namespace, ANDANTE_LOG_LEVEL: level } = loadConfig({
    DATABASE_URL: 'postgres://',
    ...own,
  });
  const logger = createLogger({ level });
  track(watchDisk(dataDir, logger));
  const portFor = (part: keyof typeof USUAL_PORTS): Promise<number> =>
    freePort(options.port === 0 || options.port === USUAL_PORTS[part] ? 0 : USUAL_PORTS[part]);
  const postgresPort = await keptPort(
    join(dataDir, 'postgres.port'),
    await portFor('postgres'),
    options.port,
  );
  const [temporalPort, uiPort, sandboxPort] = await Promise.all([
    portFor('temporal'),
    portFor('temporalUi'),
    portFor('sandbox'),
  ]);

  const [postgres, temporal, sandbox, { startApi }, { startWorker }] = await together([
    given.DATABASE_URL
      ? undefined
      : outlastFullDisk(dataDir, () =>
          startPostgres({ dataDir, port: postgresPort, password: secrets.postgresPassword }),
        ).then(track),
    given.TEMPORAL_ADDRESS
      ? undefined
      : outlastFullDisk(dataDir, () =>
          startTemporalServer({ dataDir, port: temporalPort, uiPort, namespace }),
        ).then(track),
    startSandboxAnyway(dataDir, sandboxPort, logger).then(track),
    // Loaded while the servers start.
    import('../../../api/server.js'),
    import('../../../worker/worker.js'),
  ]);
  // Known before the API listens, since workflows link to its dashboard.
  const apiPort = options.port || (await freePort());
  const config = loadConfig({
    DATABASE_URL: postgres?.url,
    TEMPORAL_ADDRESS: temporal?.address,
    ANDANTE_TEMPORAL_UI_URL: temporal?.uiUrl,
    ANDANTE_METRICS_ADDRESS: `127.0.0.1:${await freePort()}`,
    ...own,
    ANDANTE_SANDBOX_URL: sandbox.url,
    ANDANTE_HOST: '127.0.0.1',
    ANDANTE_PORT: String(apiPort),
  });
  await upgradeDatabase(config.DATABASE_URL);
  if (postgres && isMarkedAsCopy(dataDir)) await recordCopy(dataDir, config.DATABASE_URL);
  const [api] = await together([
    startApi({ config, logger, dataDir, workerMetricsAddress: config.ANDANTE_METRICS_ADDRESS }).then(track),
    startWorker({ config, logger }).then(({ stop, finished }) =>
      track({ stop, died: finished.catch((error: unknown) => error) }),
    ),
  ]);

  const urls = { apiUrl: api.url, sandboxUrl: sandbox.url, adminSecret: own.ANDANTE_ADMIN_SECRET };
  const runtime: Runtime = {
    ...urls,
    ...(await bootstrap({ dataDir, ...urls }, secrets, logger)),
    temporalAddress: config.TEMPORAL_ADDRESS,
    temporalUiUrl: config.ANDANTE_TEMPORAL_UI_URL ?? null,
    databaseUrl: config.DATABASE_URL.reveal(),
  };
  writeRuntime(dataDir, runtime);
  return runtime;
}

/** Runs everything on loopback: Postgres and Temporal as children, and the API, worker and sandbox in this process. */
export async function startStack(options: StackOptions): Promise<Stack> {
  const parts: Part[] = [];
  const stop = async (): Promise<void> => {
    for (let part = parts.pop(); part; part = parts.pop()) {
      // A worker whose Temporal has died never finishes stopping, and must not keep the rest up.
      await Promise.race([
        Promise.resolve(part.stop()).catch(() => {}),
        delay(STOP_TIMEOUT_MS, undefined, { ref: false }),
      ]);
    }
  };
  try {
    const runtime = await startParts(options, (part) => {
      parts.push(part);
      return part;
    });
    return { runtime, stop, died: Promise.race(parts.flatMap(({ died }) => died ?? [])) };
  } catch (error) {
    await stop();
    throw error;
  }
}
