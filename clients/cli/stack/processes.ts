import { execFileSync, type SpawnOptions, spawn } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { AndanteError } from '../../../core/errors.js';
import { SECOND } from '../../../core/time.js';

export interface Child {
  /** Settles, with what went wrong, only if the process ends without being asked to. */
  died: Promise<AndanteError>;
  stop(): Promise<void>;
}

/** A process's id and start time. An id alone may have passed to some other program. */
export function identify(pid: number): string | undefined {
  try {
    if (!existsSync('/proc/self'))
      return `${pid} ${execFileSync('ps', ['-o', 'lstart=', '-p', String(pid)], { encoding: 'utf8' }).trim()}`;
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)?.split(' ') ?? [];
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
    return fields[0] === 'Z' ? undefined : `${pid} ${fields[19]} ${boot}`;
  } catch {
    return undefined;
  }
}

/** The id of the process that a pid file names, if that very process still runs. */
export function runningPid(pidFile: string): number | undefined {
  const identity = existsSync(pidFile) ? readFileSync(pidFile, 'utf8') : '';
  const pid = Number.parseInt(identity, 10);
  return pid > 0 && identify(pid) === identity ? pid : undefined;
}

export async function until(isDone: () => boolean | Promise<boolean>, timeoutMs: number): Promise<boolean> {
  for (const giveUpAt = performance.now() + timeoutMs; performance.now() < giveUpAt; await delay(40)) {
    if (await isDone()) return true;
  }
  return false;
}

/** Postgres and Temporal both take SIGINT as "stop now, cleanly". */
async function end(pidFile: string): Promise<void> {
  for (const signal of ['SIGINT', 'SIGKILL']) {
    const pid = runningPid(pidFile);
    try {
      if (pid) process.kill(pid, signal);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
    }
    await until(() => !runningPid(pidFile), 10 * SECOND);
  }
  rmSync(pidFile, { force: true });
}

export function endLeftover(dir: string, name: string): Promise<void> {
  return end(join(dir, `${name.toLowerCase()}.pid`));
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

/** Starts a server and waits until it answers. It does not outlive this process, even after SIGKILL. */
export async function startServer({
  name,
  dir,
  command,
  args,
  options,
  isReady,
}: ServerSpec): Promise<Child> {
  const [logFile, pidFile] = [join(dir, `${name.toLowerCase()}.log`), join(dir, `${name.toLowerCase()}.pid`)];
  const log = openSync(logFile, 'w', 0o600);
  // Detached, so that Ctrl-C reaches only this process, which then stops things in order.
  const child = spawn(command, args, { ...options, detached: true, stdio: ['ignore', log, log] });
  closeSync(log);
  const exit = new Promise<unknown>((resolve) =>
    child.once('exit', (code, signal) => resolve(signal ?? code)).once('error', resolve),
  );
  if (child.pid) {
    writeFileSync(pidFile, identify(child.pid) ?? '');
    // Its input closes when this process dies, however that happens.
    const watchdog = spawn('sh', ['-c', `read _; kill -INT ${child.pid}`], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    void exit.then(() => watchdog.kill('SIGKILL'));
  }

  let asked = false;
  let ended = false;
  const failure = (what: string): AndanteError => {
    const lastLines = readFileSync(logFile, 'utf8').trim().split('\n').slice(-5).join('\n');
    return new AndanteError('unavailable', `${name} ${what}.\n${lastLines}`, `Its log is ${logFile}.`);
  };
  const died = new Promise<AndanteError>((resolve) => {
    void exit.then((cause) => {
      ended = true;
      if (!asked) resolve(failure(`stopped by itself (${cause})`));
    });
  });
  const stop = async (): Promise<void> => {
    asked = true;
    await end(pidFile);
    await exit;
  };
  const answered = await until(async () => ended || (await isReady()), 60 * SECOND);
  if (ended) throw await died;
  if (answered) return { died, stop };
  await stop();
  throw failure('did not answer within a minute');
}
