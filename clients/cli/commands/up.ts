import { join } from 'node:path';
import { Command } from 'commander';
import { interruption, parsePort, serveUntil } from '../lifetime.js';
import { DEFAULT_DATA_DIR } from '../stack/data-dir.js';
import type { Stack } from '../stack/stack.js';
import { signInLink } from './access.js';

const FIRST_CRAWL = {
  type: 'crawl',
  name: 'First crawl',
  search: { keywords: 'engineer' },
  maxProfiles: 25,
  pace: { minGapSeconds: 3 },
};

export function describeStack({ runtime, firstRun }: Stack, dataDir: string): string {
  const runtimeFile = join(dataDir, 'runtime.json');
  const keys = firstRun
    ? [`  Your key      ${runtime.apiKey}`, `  Sandbox key   ${runtime.sandboxApiKey}`]
    : [];
  const sandboxKey = firstRun
    ? runtime.sandboxApiKey
    : `$(node -p "require(path.resolve('${runtimeFile}')).sandboxApiKey")`;
  return [
    'Andante is ready.',
    '',
    // A log file is no place for keys, so later runs show the link only in a terminal.
    `  Dashboard     ${firstRun || process.stdout.isTTY ? signInLink(runtime.apiUrl, runtime.apiKey, runtime.sandboxApiKey) : `${runtime.apiUrl}  (\`andante link\` prints a link that signs in)`}`,
    `  API           ${runtime.apiUrl}  (documented at ${runtime.apiUrl}/docs)`,
    `  Temporal UI   ${runtime.temporalUiUrl ?? '(not set)'}  (server at ${runtime.temporalAddress})`,
    `  Sandbox       ${runtime.sandboxUrl}`,
    ...keys,
    '',
    `The keys and the Postgres address are in ${runtimeFile}. Try a crawl of the simulated LinkedIn:`,
    '',
    `  curl ${runtime.apiUrl}/api/campaigns -H "Authorization: Bearer ${sandboxKey}" \\`,
    `    -d '${JSON.stringify(FIRST_CRAWL)}'`,
    '',
  ].join('\n');
}

export const upCommand = new Command('up')
  .description('run Postgres, Temporal with its UI, the worker, the API and the sandbox, on loopback')
  .option('--data-dir <dir>', 'where everything is stored', DEFAULT_DATA_DIR)
  .option('--port <port>', "the API's port; 0 picks free ports for all", parsePort, 3000)
  .option('--hold-writes', 'send nothing until each owner calls POST /api/writes/release, as after a restore')
  .action(async ({ dataDir, port, holdWrites }: { dataDir: string; port: number; holdWrites?: true }) => {
    const interrupted = interruption();
    const { startStack } = await import('../stack/stack.js');
    const stack = await startStack({
      dataDir,
      port,
      environment: { ...process.env, ...(holdWrites && { ANDANTE_HOLD_WRITES: 'true' }) },
    });
    console.log(describeStack(stack, dataDir));
    await serveUntil(interrupted, stack);
  });
