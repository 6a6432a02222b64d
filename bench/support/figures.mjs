import { readdirSync, readFileSync } from 'node:fs';

export const percentile = (values, share) =>
  values.toSorted((first, second) => first - second)[Math.ceil(share * values.length) - 1];

export async function timed(work) {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

// The rest reads /proc, and so needs Linux.

export const peakMegabytes = (pid) =>
  Math.round(Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024);

function statOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').map(Number);
  } catch {
    return [];
  }
}

/** Of a process and, if asked, its children. */
export function cpuMs(pid, withChildren = false) {
  const children = withChildren ? readdirSync('/proc').filter((other) => statOf(other)[1] === pid) : [];
  return [pid, ...children]
    .flatMap((one) => statOf(one).slice(11, withChildren ? 15 : 13))
    .reduce((sum, ticks) => sum + 10 * ticks, 0);
}
