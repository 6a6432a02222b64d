import { setTimeout as delay } from 'node:timers/promises';
import { peakMegabytes, percentile, type Result, residentMegabytes } from '../support/figures.js';

const [SAMPLE_MS, LAST_MS, MOST_GROWTH] = [2000, 600_000, 0.02];

/**
 * Memory is level if its median in the last five minutes is at most 2% above that of the five
 * before. A run of under twenty minutes is judged by the two halves of its last half.
 */
export async function watchMemory(pid: number, forMs: number): Promise<Result> {
  const [endsAt, halfMs] = [Date.now() + forMs, Math.min(LAST_MS, forMs / 2) / 2];
  const earlier: number[] = [];
  const later: number[] = [];
  // A worker that dies has no entry in /proc, and that ends the measure with an error.
  for (; Date.now() < endsAt; await delay(SAMPLE_MS)) {
    const [megabytes, leftMs] = [residentMegabytes(pid), endsAt - Date.now()];
    if (leftMs < 2 * halfMs) (leftMs < halfMs ? later : earlier).push(megabytes);
  }
  const [peak, before, after] = [peakMegabytes(pid), percentile(earlier, 0.5), percentile(later, 0.5)];
  const minutes = Number((halfMs / 60_000).toFixed(2));
  return {
    what: "The worker's memory meanwhile",
    figure: `${peak} MB at its peak; a median of ${after} MB in the last ${minutes} minutes, and ${before} MB in the ${minutes} before`,
    target: `under 1 GB, and level: the later median at most ${100 * MOST_GROWTH}% above the earlier`,
    holds: peak < 1024 && after <= (1 + MOST_GROWTH) * before,
  };
}
