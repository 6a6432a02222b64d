import { type SpawnOptions, spawn } from 'node:child_process';
import { closeSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { isDiskFull, noRoomFor } from '../../../core/disk.js';
import { AndanteError } from '../../../core/errors.js';
import { SECOND } from '../../../core/time.js';
import { identify, pidFileText, processIn, runningPid } from './pid-files.js';

const STOP_TIMEOUT_MS = 10 * SECOND;

export interface Child {
  /** Settles, with what went wrong, only if the process ends without being asked to. */
  died: Promise<unknown>;
  stop(): Promise<void>;
}

export async function until(isDone: () => boolean | Promise<boolean>, timeoutMs: number): Promise<boolean> {
  for (const giveUpAt = performance.now() + timeoutMs; performance.now() < giveUpAt; await delay(40)) {
    if (await isDone()) return true;
  }
  return false;
}

/** Postgres and Temporal both take SIGINT as "stop now, cleanly". */
async function end(pid: number): Promise<void> {
  const identity = identify(pid);
  const hasEnded = (): boolean => identity === undefined || identify(pid) !== identity;
  for (const signal of ['SIGINT', 'SIGKILL']) {
    try {
      if (!hasEnded()) process.kill(pid, signal);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
    }
    await until(hasEnded, STOP_TIMEOUT_MS);
  }
}

/** Ends a server that a killed run left on this folder. One that may belong to another folder gets no signal. */
export async function endLeftover(dir: string, name: string): Promise<void> {
  const pidFile = join(dir, `${name.toLowerCase()}.pid`);
  const left = processIn(pidFile);
  if (left?.folder === 'this') await end(left.pid);
  if (left && !(await until(() => !runningPid(pidFile), STOP_TIMEOUT_MS)))
    throw new AndanteError(
      'conflict',
      `${name} may still be running on ${dir}, as process ${left.pid}.`,
      `Stop that process. If this folder is a copy of the one that it uses, delete ${pidFile} instead.`,
    );
  rmSync(pidFile, { force: true });
}

export interface ServerSpec {
  name: string;
  /** Where its log and pid file go. */
  dir: string;
  command: string;
  args: string[];
  options?: SpawnOptions;
  isReady(): Promise<boolean>;
}

/** Starts a server and waits until it responds. It does not outlive this process, even after SIGKILL. */
export async function startServer({
  name,
  dir,
  command,
  args,
  options,
  isReady,
}: ServerSpec): Promise<Child> {
  const logFile = join(dir, `${name.toLowerCase()}.log`);
  const pidFile = join(dir, `${name.toLowerCase()}.pid`);
  const log = openSync(logFile, 'w', 0o600);
  // Detached, so that Ctrl-C reaches only this process, which then stops things in order.
  const child = spawn(command, args, { ...options, detached: true, stdio: ['ignore', log, log] });
  closeSync(log);
  const exit = new Promise<unknown>((resolve) =>
    child.once('exit', (code, signal) => resolve(signal ?? code)).once('error', resolve),
  );
  if (child.pid) {
    // Its input closes when this process dies, however that happens.
    const watchdog = spawn('sh', ['-c', `read _; kill -INT ${child.pid}`], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    void exit.then(() => watchdog.kill('SIGKILL'));
    writeFileSync(pidFile, pidFileText(child.pid, dir));
  }

  let wasAskedToStop = false;
  let hasExited = false;
  const failure = (what: string): AndanteError => {
    // On a full disk, the server could not write the cause to its log.
    if (isDiskFull(dir)) return noRoomFor(dir);
    const lastLines = readFileSync(logFile, 'utf8').trim().split('\n').slice(-5).join('\n');
    return new AndanteError('unavailable', `${name} ${what}.\n${lastLines}`, `See its log, ${logFile}.`);
  };
  const died = new Promise<AndanteError>((resolve) => {
    void exit.then((cause) => {
      hasExited = true;
      if (!wasAskedToStop) resolve(failure(`stopped unexpectedly (${cause})`));
    });
  });
  const stop = async (): Promise<void> => {
    wasAskedToStop = true;
    if (child.pid && !hasExited) await end(child.pid);
    await exit;
    rmSync(pidFile, { force: true });
  };
  const hasResponded = await until(async () => hasExited || (await isReady()), 60 * SECOND);
  if (hasExited) throw await died;
  if (hasResponded) return { died, stop };
  await stop();
  throw failure('did not respond within a minute');
}
