import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Connection } from '@temporalio/client';
import { msToTs } from '@temporalio/common';
import { SEARCH_ATTRIBUTES } from '../../../core/jobs/job.js';
import { DAY, SECOND } from '../../../core/time.js';
import { type Child, endLeftover, startServer } from './processes.js';
import { findTemporalBinary } from './temporal-binary.js';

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

/** Registering the attributes is the last thing that the server does as it starts. */
async function answers(address: string, namespace: string): Promise<boolean> {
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

/** An older CLI has no news to fetch, and refuses the flag. One that cannot run is explained when it is started. */
async function withoutNews(command: string): Promise<string[]> {
  const flag = '--ui-disable-news-fetch';
  const help = await promisify(execFile)(command, ['server', 'start-dev', '--help'], {
    timeout: 30 * SECOND,
  }).catch(() => undefined);
  return help && !help.stdout.includes(flag) ? [] : [flag];
}

export async function startTemporalServer({
  dataDir,
  port,
  uiPort,
  namespace,
  dynamicConfig = {},
}: TemporalServerOptions): Promise<Child & { address: string; uiUrl: string }> {
  await endLeftover(dataDir, 'Temporal');
  const address = `127.0.0.1:${port}`;
  const command = await findTemporalBinary('cli');
  const server = await startServer({
    name: 'Temporal',
    dir: dataDir,
    command,
    args: [
      ...[
        'server',
        'start-dev',
        '--ip',
        '127.0.0.1',
        '--port',
        String(port),
        '--ui-port',
        String(uiPort),
        '--namespace',
        namespace,
      ],
      ...['--db-filename', join(dataDir, 'temporal.db'), '--sqlite-pragma', 'journal_mode=WAL'],
      ...(await withoutNews(command)),
      ...Object.entries({ ...DYNAMIC_CONFIG, ...dynamicConfig }).flatMap(([key, value]) => [
        '--dynamic-config-value',
        `${key}=${value}`,
      ]),
      ...Object.values(SEARCH_ATTRIBUTES).flatMap((name) => ['--search-attribute', `${name}=Keyword`]),
    ],
    // It would otherwise report to Temporal's makers.
    options: { env: { ...process.env, TEMPORAL_VERSION_CHECK_DISABLED: '1' } },
    isReady: () => answers(address, namespace),
  });
  return { ...server, address, uiUrl: `http://127.0.0.1:${uiPort}` };
}
