import { readdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';

export interface Result {
  what: string;
  figure: string;
  baseline?: string;
  /** Both are left out of a figure that is only stated. */
  target?: string;
  holds?: boolean;
}

/** Of no values it is NaN, which meets no target. */
export const percentile = (values: number[], share: number): number =>
  values.toSorted((first, second) => first - second)[Math.ceil(share * values.length) - 1] ?? Number.NaN;

export const totalOf = (counts: Record<string, number>): number =>
  Object.values(counts).reduce((total, count) => total + count, 0);

export const describeCounts = (counts: Record<string, number>): string =>
  Object.entries(counts)
    .map(([name, count]) => `${name} ${count}`)
    .join(', ');

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

// The rest reads /proc, and so needs Linux.

function megabytesOf(field: string, pid: number): number {
  const [, kilobytes] =
    new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8')) ?? [];
  return Math.round(Number(kilobytes) / 1024);
}

export const peakMegabytes = (pid: number): number => megabytesOf('VmHWM', pid);
export const residentMegabytes = (pid: number): number => megabytesOf('VmRSS', pid);

function statOf(pid: number): number[] {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]?.split(' ').map(Number) ?? [];
  } catch {
    return [];
  }
}

/** Of a process and, if asked, its children. */
export function cpuMs(pid: number, withChildren = false): number {
  const children = withChildren
    ? readdirSync('/proc')
        .map(Number)
        .filter((other) => statOf(other)[1] === pid)
    : [];
  return [pid, ...children]
    .flatMap((one) => statOf(one).slice(11, withChildren ? 15 : 13))
    .reduce((sum, ticks) => sum + 10 * ticks, 0);
}

export function machineCpuMs(): number {
  return cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0);
}
