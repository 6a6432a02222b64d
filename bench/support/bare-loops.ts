// What Temporal alone can do on this machine: loops of a 1 s timer and an empty activity.
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Workload } from '../costs/rounds.js';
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

/** Starts their worker. The loops themselves run between `resume` and `pause`. */
export async function startBareLoops(
  { dataDir, temporal }: Cluster,
  count: number,
): Promise<Workload & { pid: number; stop(): Promise<void> }> {
  const worker = fork(buildWorker(dataDir), {
    execArgv: [],
    env: { ...LOOPBACK_ONLY, TEMPORAL_ADDRESS: temporal.address },
  });
  async function countUnits(): Promise<number> {
    worker.send('count');
    const [steps] = await once(worker, 'message', { signal: AbortSignal.timeout(60_000) });
    return steps;
  }
  // Its first answer says that it is up.
  await countUnits();
  const pid = required(worker.pid, 'bare worker');
  const client = await temporalClient(temporal.address);
  const ids = range(count).map((index) => `bare-${index}`);
  return {
    pid,
    countUnits,
    cpuMsByPart: async () => ({ Temporal: cpuMs(temporal.pid()), worker: cpuMs(pid) }),
    resume: () =>
      inParallel(ids, 4, (workflowId) =>
        client.workflow.start('bareLoop', { workflowId, taskQueue: 'bare' }),
      ),
    pause: () => inParallel(ids, 4, (workflowId) => client.workflow.getHandle(workflowId).terminate()),
    async stop() {
      worker.kill('SIGKILL');
      await Promise.all([once(worker, 'exit'), client.connection.close()]);
    },
  };
}

export async function bareLoops(cluster: Cluster, window: Window): Promise<StepRate> {
  const loops = await startBareLoops(cluster, LOOPS);
  await loops.resume();
  const rate = await stepRate(window, loops.countUnits, {
    Temporal: () => cpuMs(cluster.temporal.pid()),
    worker: () => cpuMs(loops.pid),
  });
  await loops.pause();
  await loops.stop();
  return rate;
}
