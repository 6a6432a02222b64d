import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { runningPid } from '../../clients/cli/stack/pid-files.js';
import type { Child } from '../../clients/cli/stack/processes.js';
import { required } from './values.js';

export interface Supervised {
  pid(): number;
  freeze(forMs: number): void;
  /** It starts again by itself. */
  kill(): Promise<void>;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** Starts a Node process again whenever it ends, as Compose would. */
export function supervise(args: string[], env: NodeJS.ProcessEnv, logFile: string): Supervised {
  const log = openSync(logFile, 'a');
  let child: ChildProcess;
  let isStopping = false;
  function start(): void {
    if (isStopping) return;
    child = spawn(process.execPath, args, { env, stdio: ['ignore', log, log] });
    child.once('exit', () => isStopping || setTimeout(start, 300));
  }
  async function end(signal: NodeJS.Signals): Promise<void> {
    if (child.kill(signal)) await once(child, 'exit');
  }
  start();
  process.once('exit', () => child.kill('SIGKILL'));
  return {
    pid: () => required(child.pid, 'process'),
    freeze(forMs) {
      const frozen = child;
      frozen.kill('SIGSTOP');
      setTimeout(() => frozen.kill('SIGCONT'), forMs);
    },
    kill: () => end('SIGKILL'),
    stop(signal = 'SIGKILL') {
      isStopping = true;
      return end(signal);
    },
  };
}

export interface SupervisedServer {
  pid(): number;
  /** Starts it again after that long. */
  kill(downMs: number, whileDown?: () => void): Promise<void>;
  stop(): Promise<void>;
}

export async function superviseServer<Server extends Child>(
  name: string,
  dataDir: string,
  start: () => Promise<Server>,
): Promise<Omit<Server, keyof Child> & SupervisedServer> {
  let server = await start();
  const pid = (): number => required(runningPid(join(dataDir, `${name}.pid`)), `running ${name}`);
  return {
    ...server,
    pid,
    stop: () => server.stop(),
    async kill(downMs: number, whileDown?: () => void) {
      process.kill(pid(), 'SIGKILL');
      await Promise.all([server.died, delay(downMs)]);
      whileDown?.();
      server = await start();
    },
  };
}
