// What Temporal alone can do on this machine: loops of a 1 s timer and an empty activity.
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inParallel } from './async.js';
import { LOOPBACK_ONLY, ROOT } from './checkout.js';
import type { Cluster } from './cluster.js';
import { cpuMs } from './figures.js';
import { type StepRate, stepRate, type Window } from './step-rate.js';
import { temporalClient } from './temporal.js';
import { range, required } from './values.js';

export const LOOPS = 150;

/** It is compiled and run as the product's worker is, so that tsx cannot slow the baseline. */
function buildWorker(dataDir: string): string {
  const folder = mkdtempSync(join(dataDir, 'bare-'));
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  const options = [
    '--ignoreConfig',
    '--noCheck',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    '--outDir',
    folder,
  ];
  execFileSync(join(ROOT, 'node_modules/.bin/tsc'), [...options, 'worker.ts', 'workflow.ts'], {
    cwd: join(ROOT, 'bench/bare'),
    stdio: 'inherit',
  });
  return join(folder, 'worker.js');
}

export async function bareLoops({ dataDir, temporal }: Cluster, window: Window): Promise<StepRate> {
  const worker = fork(buildWorker(dataDir), {
    execArgv: [],
    env: { ...LOOPBACK_ONLY, TEMPORAL_ADDRESS: temporal.address },
  });
  async function countSteps(): Promise<number> {
    worker.send('count');
    const [steps] = await once(worker, 'message', { signal: AbortSignal.timeout(60_000) });
    return steps;
  }
  // Its first answer says that it is up.
  await countSteps();
  const client = await temporalClient(temporal.address);
  const loops = await inParallel(range(LOOPS), 4, (index) =>
    client.workflow.start('bareLoop', { workflowId: `bare-${index}`, taskQueue: 'bare' }),
  );
  const rate = await stepRate(window, countSteps, {
    Temporal: () => cpuMs(temporal.pid()),
    worker: () => cpuMs(required(worker.pid, 'bare worker')),
  });
  await inParallel(loops, 4, (loop) => loop.terminate());
  worker.kill('SIGKILL');
  await Promise.all([once(worker, 'exit'), client.connection.close()]);
  return rate;
}
