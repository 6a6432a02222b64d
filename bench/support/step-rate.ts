import { setTimeout as delay } from 'node:timers/promises';
import type { Options } from '../options.js';

export type Window = Pick<Options, 'warmUp' | 'window'>;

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
  await delay(window * 1000);
  const steps = (await countSteps()) - stepsBefore;
  const costs = parts.map(({ name, read, before }) => `${name} ${((read() - before) / steps).toFixed(1)}`);
  const perSecond = steps / window;
  return { perSecond, text: `${perSecond.toFixed(1)} a second (CPU ms a step: ${costs.join(', ')})` };
}
