import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { Client, Connection } from '@temporalio/client';
import { msToTs } from '@temporalio/common';
import { SEARCH_ATTRIBUTES } from '../../../core/jobs/job.js';
import { DAY, SECOND } from '../../../core/time.js';
import { type Child, endLeftover, startServer } from './processes.js';
import { findTemporalBinary, serverVersionOf } from './temporal-binary.js';
import {
  databaseIn,
  findDatabase,
  isSameMinorVersion,
  recordServerVersion,
  setDatabaseAside,
} from './temporal-database.js';
import { NO_VERSION_CHECK } from './temporal-sources.js';

export interface TemporalServerOptions {
  dataDir: string;
  port: number;
  uiPort: number;
  namespace: string;
  /** Further settings of the server, which outrank Andante's own. */
  dynamicConfig?: Record<string, boolean | number>;
}

/** The same as in deploy/temporal-dynamic-config.yaml, which explains each. */
export const DYNAMIC_CONFIG = { 'matching.enableFairness': true, 'matching.enableMigration': true };

const INDEXED_VALUE_TYPE_KEYWORD = 2;
const ENDED_WORKFLOWS_KEPT_MS = 30 * DAY;
/** What SQLite says of a file that was copied while in use, or whose creation was interrupted. */
const DAMAGED_DATABASE = /disk image is malformed|file is not a database|no such table/;

/** Registering the attributes is the last thing that the server does as it starts. */
async function isReady(address: string, namespace: string): Promise<boolean> {
  const connection = Connection.lazy({ address, interceptors: [] });
  try {
    const listed = await connection.withDeadline(Date.now() + 2000, () =>
      connection.operatorService.listSearchAttributes({ namespace }),
    );
    const names = Object.values(SEARCH_ATTRIBUTES);
    const missing = names.filter((name) => !(name in listed.customAttributes));
    if (missing.length === names.length) return false;
    if (missing.length > 0) {
      // The server's flag adds none to a database that already has some of them.
      const searchAttributes = Object.fromEntries(missing.map((name) => [name, INDEXED_VALUE_TYPE_KEYWORD]));
      await connection.operatorService.addSearchAttributes({ namespace, searchAttributes });
      return false;
    }
    // An attribute that was just added is listed a moment before a workflow can have it. This query fails until then.
    const query = names.map((name) => `${name} = "none"`).join(' AND ');
    await connection.workflowService.countWorkflowExecutions({ namespace, query });
    // The development server has no flag for it, and would keep them for a day.
    await connection.workflowService.updateNamespace({
      namespace,
      config: { workflowExecutionRetentionTtl: msToTs(ENDED_WORKFLOWS_KEPT_MS) },
    });
    return true;
  } catch {
    return false;
  } finally {
    await connection.close();
  }
}

/** An older CLI has no news to fetch, and rejects the flag. One that cannot run is explained when it is started. */
async function withoutNews(command: string): Promise<string[]> {
  const flag = '--ui-disable-news-fetch';
  const help = await promisify(execFile)(command, ['server', 'start-dev', '--help'], {
    timeout: 30 * SECOND,
  }).catch(() => undefined);
  return help && !help.stdout.includes(flag) ? [] : [flag];
}

/** A server on an older version's database runs workflows, but every attempt to create a schedule times out. */
async function canCreateSchedules(address: string, namespace: string): Promise<boolean> {
  const connection = Connection.lazy({ address, interceptors: [] });
  const name = `andante-check-${randomUUID()}`;
  try {
    await connection.withDeadline(Date.now() + 20 * SECOND, async () => {
      const schedule = await new Client({ connection, namespace }).schedule.create({
        scheduleId: name,
        spec: {},
        state: { paused: true },
        action: { type: 'startWorkflow', workflowType: name, taskQueue: name },
      });
      await schedule.delete();
    });
    return true;
  } catch {
    return false;
  } finally {
    await connection.close();
  }
}

function argumentsFor({ dataDir, port, uiPort, namespace, dynamicConfig }: TemporalServerOptions): string[] {
  return [
    ...['server', 'start-dev', '--namespace', namespace],
    ...['--ip', '127.0.0.1', '--port', String(port), '--ui-port', String(uiPort)],
    ...['--db-filename', databaseIn(dataDir), '--sqlite-pragma', 'journal_mode=WAL'],
    ...Object.entries({ ...DYNAMIC_CONFIG, ...dynamicConfig }).flatMap(([key, value]) => [
      '--dynamic-config-value',
      `${key}=${value}`,
    ]),
    ...Object.values(SEARCH_ATTRIBUTES).flatMap((name) => ['--search-attribute', `${name}=Keyword`]),
  ];
}

/** Starts the server on the folder's database, or on a new one if it cannot use that. */
async function startOnUsableDatabase(options: TemporalServerOptions, address: string): Promise<Child> {
  const { dataDir, namespace } = options;
  const stored = findDatabase(dataDir);
  const command = await findTemporalBinary('cli', stored?.serverVersion);
  const [version, newsFlags] = await Promise.all([serverVersionOf(command), withoutNews(command)]);
  const start = (): Promise<Child> =>
    startServer({
      name: 'Temporal',
      dir: dataDir,
      command,
      args: [...argumentsFor(options), ...newsFlags],
      options: { env: { ...process.env, ...NO_VERSION_CHECK } },
      isReady: () => isReady(address, namespace),
    });
  const startNew = (): Promise<Child> => {
    recordServerVersion(dataDir, version);
    return start();
  };
  const replace = (label: string, cause: string): Promise<Child> => {
    setDatabaseAside(dataDir, label, cause);
    return startNew();
  };

  if (!stored) return startNew();
  if (version && !isSameMinorVersion(stored.serverVersion, version)) {
    const creator = stored.serverVersion ? `server ${stored.serverVersion}` : 'an unknown server version';
    const cause = `Temporal's database is from ${creator}, and this is server ${version}.`;
    return replace(stored.serverVersion ?? 'unknown', cause);
  }
  const server = await start().catch((error: unknown) => {
    if (!DAMAGED_DATABASE.test(String(error))) throw error;
  });
  if (!server) return replace('damaged', "Temporal's database is damaged.");
  if (!stored.isRecorded && !(await canCreateSchedules(address, namespace))) {
    await server.stop();
    return replace(
      'unknown',
      "Temporal's database is from an older server version, and cannot hold schedules.",
    );
  }
  if (version) recordServerVersion(dataDir, version);
  return server;
}

export async function startTemporalServer(
  options: TemporalServerOptions,
): Promise<Child & { address: string; uiUrl: string }> {
  await endLeftover(options.dataDir, 'Temporal');
  const address = `127.0.0.1:${options.port}`;
  const server = await startOnUsableDatabase(options, address);
  return { ...server, address, uiUrl: `http://127.0.0.1:${options.uiPort}` };
}
