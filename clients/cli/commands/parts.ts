import { setFlagsFromString } from 'node:v8';
import { Command } from 'commander';
import { loadConfig } from '../../../core/config.js';
import { createLogger } from '../../../core/logger.js';
import type { ProcessOptions } from '../../../core/process/backend.js';
import { counted } from '../../../core/text.js';
import { interruption, parsePort, serveUntil } from '../lifetime.js';

// Each command loads its own part, so that the API's process holds no worker and `--help` is quick.

function fromEnvironment(): ProcessOptions {
  const config = loadConfig(process.env);
  return { config, logger: createLogger({ level: config.ANDANTE_LOG_LEVEL }) };
}

export const partCommands = [
  new Command('api').description('run only the API').action(async () => {
    const [interrupted, options] = [interruption(), fromEnvironment()];
    const { startApi } = await import('../../../api/server.js');
    await serveUntil(interrupted, await startApi(options));
  }),

  new Command('worker').description('run one worker').action(async () => {
    const [interrupted, options] = [interruption(), fromEnvironment()];
    // V8 would let a heap grow to four times what it holds before it collects the garbage.
    setFlagsFromString('--heap-growing-percent=50');
    const { startWorker } = await import('../../../worker/worker.js');
    const { stop, finished } = await startWorker(options);
    options.logger.info('The worker is running');
    await serveUntil(interrupted, { stop, died: finished });
  }),

  new Command('migrate').description('apply pending database migrations').action(async () => {
    const { upgradeDatabase } = await import('../../../core/process/upgrade-database.js');
    const applied = await upgradeDatabase(loadConfig(process.env).DATABASE_URL);
    console.log(applied.length > 0 ? `Applied ${applied.join(', ')}.` : 'The database is up to date.');
  }),

  new Command('rotate-encryption-key')
    .description('re-encrypt every stored secret with the first key in ANDANTE_ENCRYPTION_KEY')
    .action(async () => {
      const { resealSecrets } = await import('../../../core/store/reseal.js');
      console.log(
        `Encrypted ${counted(await resealSecrets(loadConfig(process.env)), 'secret', 'secrets')} again. Older keys can now be removed.`,
      );
    }),

  new Command('discard-lost-secrets')
    .description(
      'delete the cookies, proxies and webhook settings that ANDANTE_ENCRYPTION_KEY cannot decrypt',
    )
    .action(async () => {
      const { withOfflineStore } = await import('../../../core/process/offline-store.js');
      const { describeLostSecrets, discardLostSecrets } = await import(
        '../../../core/recovery/lost-secrets.js'
      );
      const lost = await withOfflineStore(loadConfig(process.env), discardLostSecrets);
      console.log(describeLostSecrets(lost).join('\n') || 'Every stored secret can be decrypted.');
    }),

  new Command('sandbox')
    .description('run only the sandbox, a simulated LinkedIn')
    .option(
      '--host <host>',
      'the IP address to listen on; keep it private, because the sandbox has no authentication',
      '127.0.0.1',
    )
    .option('--port <port>', 'the port to listen on', parsePort, 3001)
    .option('--state-dir <dir>', 'the folder that keeps its state across restarts')
    .action(async (options: { host: string; port: number; stateDir?: string }) => {
      const interrupted = interruption();
      const { startSandbox } = await import('../../../sandbox/server.js');
      const sandbox = await startSandbox(options);
      console.log(`The sandbox is at ${sandbox.url}`);
      await serveUntil(interrupted, sandbox);
    }),
];
