import { join } from 'node:path';
import { Command } from 'commander';
import { HELD_AFTER_RESTORE } from '../../../core/jobs/waiting.js';
import { Andante } from '../../typed/index.js';
import { interruption, parsePort, serveUntil } from '../lifetime.js';
import { printable } from '../output.js';
import { DEFAULT_DATA_DIR, type Runtime } from '../stack/data-dir.js';
import { signInLink } from './access.js';

const FIRST_CRAWL = {
  type: 'crawl',
  name: 'First crawl',
  search: { keywords: 'engineer' },
  maxProfiles: 25,
  pace: { minGapSeconds: 3 },
};

/** Keys are shown only in a terminal, since any other output may end up in a log. */
export function describeStack(runtime: Runtime, dataDir: string): string {
  const { apiUrl, apiKey, sandboxApiKey } = runtime;
  const runtimeFile = join(dataDir, 'runtime.json');
  const { isTTY: showsKeys } = process.stdout;
  const dashboard = showsKeys
    ? signInLink(apiUrl, apiKey, sandboxApiKey)
    : `${apiUrl}  (\`andante link\` prints a link that signs in)`;
  const sandboxKey = showsKeys
    ? sandboxApiKey
    : `$(node -p "require(path.resolve('${runtimeFile}')).sandboxApiKey")`;
  return [
    'Andante is ready.',
    '',
    `  Dashboard     ${dashboard}`,
    `  API           ${apiUrl}  (documented at ${apiUrl}/docs)`,
    `  Temporal UI   ${runtime.temporalUiUrl ?? '(not set)'}  (server at ${runtime.temporalAddress})`,
    `  Sandbox       ${runtime.sandboxUrl}`,
    ...(showsKeys ? [`  Your key      ${apiKey}`, `  Sandbox key   ${sandboxApiKey}`] : []),
    '',
    `The keys and the Postgres URL are in ${runtimeFile}. Try a crawl of the simulated LinkedIn:`,
    '',
    `  curl ${apiUrl}/api/campaigns -H "Authorization: Bearer ${sandboxKey}" \\`,
    `    -d '${JSON.stringify(FIRST_CRAWL)}'`,
    '',
  ].join('\n');
}

async function describeHolds({ apiUrl, adminSecret }: Runtime): Promise<string[]> {
  const admin = new Andante({ url: apiUrl, key: adminSecret });
  const { tenants } = await admin.call('GET /admin/tenants', { query: { limit: 1000 } });
  const held = tenants.filter(({ writesHeld }) => writesHeld);
  if (held.length === 0) return [];
  return [
    held.some(({ restoredAt }) => restoredAt) ? HELD_AFTER_RESTORE : 'All writes are held.',
    "Each tenant releases its own writes, on the dashboard's Overview or with POST /api/writes/release.",
    `Still held: ${held.map(({ name }) => printable(name)).join(', ')}.`,
  ];
}

export const upCommand = new Command('up')
  .description('run Postgres, Temporal with its UI, the worker, the API and the sandbox, on loopback')
  .option('--data-dir <dir>', 'the folder that stores all data', DEFAULT_DATA_DIR)
  .option('--port <port>', "the API's port; 0 picks a free port for every server", parsePort, 3000)
  .option('--hold-writes', 'send nothing until each tenant calls POST /api/writes/release')
  .action(async ({ dataDir, port, holdWrites }: { dataDir: string; port: number; holdWrites?: true }) => {
    const interrupted = interruption();
    // The data folder may have existed already, and be open to other users.
    process.umask(0o077);
    const { startStack } = await import('../stack/stack.js');
    const stack = await startStack({
      dataDir,
      port,
      environment: { ...process.env, ...(holdWrites && { ANDANTE_HOLD_WRITES: 'true' }) },
    });
    const announced = describeHolds(stack.runtime).then((holds) => {
      console.log([describeStack(stack.runtime, dataDir), ...holds].join('\n'));
      return stack.died;
    });
    await serveUntil(interrupted, { stop: stack.stop, died: announced.catch((error: unknown) => error) });
  });
