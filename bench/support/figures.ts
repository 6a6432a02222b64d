import { readdirSync, readFileSync } from 'node:fs';

export interface Result {
  what: string;
  figure: string;
  baseline?: string;
  target: string;
  holds: boolean;
}

/** Of no values it is NaN, which meets no target. */
export const percentile = (values: number[], share: number): number =>
  values.toSorted((first, second) => first - second)[Math.ceil(share * values.length) - 1] ?? Number.NaN;

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

// The rest reads /proc, and so needs Linux.

export const peakMegabytes = (pid: number): number =>
  Math.round(Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024);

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
