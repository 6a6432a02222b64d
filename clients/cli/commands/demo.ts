import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { runDemo } from '../demo/demo.js';
import { interruption, serveUntil } from '../lifetime.js';
import { describeStack } from './up.js';

export const demoCommand = new Command('demo')
  .description('show Andante at work against the simulated LinkedIn, on a throwaway stack')
  .option('--keep', 'leave the stack up afterwards, until Ctrl-C')
  .action(async ({ keep }: { keep?: boolean }) => {
    const interrupted = interruption();
    const dataDir = mkdtempSync(join(tmpdir(), 'andante-demo-'));
    try {
      console.log('Starting Postgres, Temporal, the worker, the API and the simulated LinkedIn…');
      const { startStack } = await import('../stack/stack.js');
      // None of the user's settings: the demo must never touch their database or their Temporal.
      const stack = await startStack({
        dataDir,
        port: 0,
        environment: { ANDANTE_ALLOW_NETWORKS: '127.0.0.1', ANDANTE_LOG_LEVEL: 'error' },
      });
      const shown = runDemo(stack.runtime).then(() => {
        if (keep)
          console.log(`\n${describeStack(stack.runtime, dataDir)}\nCtrl-C stops it and deletes its data.`);
        return keep ? interrupted : undefined;
      });
      await serveUntil(interrupted, {
        stop: stack.stop,
        died: Promise.race([stack.died, shown.catch((error: unknown) => error)]),
      });
    } finally {
      rmSync(dataDir, { recursive: true, force: true });
    }
  });
