import { availableParallelism } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import type { Options } from '../options.js';
import { machineCpuMs } from './figures.js';

export type Window = Pick<Options, 'warmUp' | 'window'>;

/** Past this share of the machine, other processes have lowered the rate, and a ratio made of it means nothing. */
const MOST_OTHER_SHARE = 0.15;

export interface StepRate {
  perSecond: number;
  text: string;
}

/** Steps a second, and the CPU that each part spends on one. */
export async function stepRate(
  { warmUp, window }: Window,
  countSteps: () => Promise<number>,
  cpuMsOf: Record<string, () => number>,
): Promise<StepRate> {
  await delay(warmUp * 1000);
  const stepsBefore = await countSteps();
  const parts = Object.entries(cpuMsOf).map(([name, read]) => ({ name, read, before: read() }));
  const machineBefore = machineCpuMs();
  await delay(window * 1000);
  const steps = (await countSteps()) - stepsBefore;
  const spent = parts.map(({ name, read, before }) => ({ name, ms: read() - before }));
  const otherMs = spent.reduce((left, { ms }) => left - ms, machineCpuMs() - machineBefore);
  const costs = [...spent, { name: 'other', ms: Math.max(0, otherMs) }].map(
    ({ name, ms }) => `${name} ${(ms / steps).toFixed(1)}`,
  );
  const perSecond = steps / window;
  const otherShare = otherMs / (window * 1000 * availableParallelism());
  const warning =
    otherShare > MOST_OTHER_SHARE
      ? `; DISTURBED, since other processes took ${Math.round(100 * otherShare)}% of the machine`
      : '';
  return {
    perSecond,
    text: `${perSecond.toFixed(1)} a second (CPU ms a step: ${costs.join(', ')}${warning})`,
  };
}
