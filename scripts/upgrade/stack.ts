import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync } from 'node:fs';
import { join } from 'node:path';
import type { Client } from '@temporalio/client';
import { until } from '../../bench/support/async.js';
import { commandIn, LOOPBACK_ONLY } from '../../bench/support/checkout.js';
import { temporalClient } from '../../bench/support/temporal.js';
import { required } from '../../bench/support/values.js';
import { type Runtime, readRuntime } from '../../clients/cli/stack/data-dir.js';
import { runningPid } from '../../clients/cli/stack/pid-files.js';
import { freePort } from '../../clients/cli/stack/ports.js';
import { startTemporalServer } from '../../clients/cli/stack/temporal-server.js';

/** `andante up` on one data folder, from one build after another. Each start has new ports. */
export class Stack {
  #running: { child: ChildProcess; runtime: Runtime; temporal: Client } | undefined;

  constructor(readonly dataDir: string) {}

  get runtime(): Runtime {
    return required(this.#running, 'running stack').runtime;
  }

  get temporal(): Client {
    return required(this.#running, 'running stack').temporal;
  }

  async start(root: string): Promise<void> {
    const logFile = join(this.dataDir, 'andante.log');
    const log = openSync(logFile, 'a');
    const before = readRuntime(this.dataDir)?.apiUrl;
    const child = spawn(
      process.execPath,
      [commandIn(root), 'up', '--data-dir', this.dataDir, '--port', '0'],
      {
        // Nothing else is passed on: a DATABASE_URL of the caller's would replace the embedded server.
        env: {
          PATH: process.env.PATH,
          HOME: process.env.HOME,
          // With another Temporal than `withTemporalAlone` finds, the folder's histories would be set aside.
          XDG_CACHE_HOME: process.env.XDG_CACHE_HOME,
          ANDANTE_TEMPORAL_CLI: process.env.ANDANTE_TEMPORAL_CLI,
          ...LOOPBACK_ONLY,
          ANDANTE_ALLOW_NETWORKS: '127.0.0.1',
        },
        stdio: ['ignore', log, log],
      },
    );
    process.once('exit', () => child.kill('SIGKILL'));
    const runtime = await until(
      () => {
        if (child.exitCode !== null) throw new Error(`The build in ${root} did not start. See ${logFile}.`);
        // A killed stack leaves its file behind.
        const found = readRuntime(this.dataDir);
        return found?.apiUrl !== before && found;
      },
      { forMs: 120_000, what: `the build in ${root} is ready` },
    );
    this.#running = { child, runtime, temporal: await temporalClient(runtime.temporalAddress) };
  }

  async stop(signal: 'SIGTERM' | 'SIGKILL'): Promise<void> {
    const { child, temporal } = required(this.#running, 'running stack');
    this.#running = undefined;
    if (child.kill(signal)) await once(child, 'exit');
    await temporal.connection.close();
    await until(
      () => ['temporal', 'postgres'].every((name) => !runningPid(join(this.dataDir, `${name}.pid`))),
      {
        forMs: 60_000,
        what: 'Temporal and Postgres have ended with the stack',
      },
    );
  }

  /** While the stack is down, so that no worker can take what is sent. */
  async withTemporalAlone(work: (temporal: Client) => Promise<unknown>): Promise<void> {
    const [port, uiPort] = [await freePort(), await freePort()];
    const server = await startTemporalServer({ dataDir: this.dataDir, port, uiPort, namespace: 'default' });
    const temporal = await temporalClient(server.address);
    await work(temporal);
    await temporal.connection.close();
    await server.stop();
  }
}
