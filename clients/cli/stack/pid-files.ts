import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';

// A pid file has two lines: which process it is, and which folder that process uses. A copy of a running folder has
// the original's pid files, and only the second line shows that their processes are not the copy's.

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

/** Unlike a path, this stays the same when the folder is renamed or reached through a link. */
function identifyFolder(dir: string): string {
  const { dev, ino } = statSync(dir, { bigint: true });
  return `${dev} ${ino}`;
}

export function pidFileText(pid: number, dir: string): string {
  return `${identify(pid) ?? ''}\n${identifyFolder(dir)}`;
}

export interface NamedProcess {
  pid: number;
  /** Releases before 0.3.0 did not record the folder. */
  folder: 'this' | 'another' | 'unknown';
}

/** The process that a pid file names, if that very process still runs. */
export function processIn(pidFile: string): NamedProcess | undefined {
  const [identity = '', folder] = existsSync(pidFile) ? readFileSync(pidFile, 'utf8').split('\n') : [];
  const pid = Number.parseInt(identity, 10);
  if (!(pid > 0) || identify(pid) !== identity) return undefined;
  if (!folder) return { pid, folder: 'unknown' };
  return { pid, folder: folder === identifyFolder(dirname(pidFile)) ? 'this' : 'another' };
}

/** The id of the process in a pid file, unless it has ended or is known to use another folder. */
export function runningPid(pidFile: string): number | undefined {
  const found = processIn(pidFile);
  return found?.folder === 'another' ? undefined : found?.pid;
}
