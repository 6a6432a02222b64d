import { setTimeout as delay } from 'node:timers/promises';

export interface Window {
  warmUpMs: number;
  windowMs: number;
}

export const USUAL_WINDOW: Window = { warmUpMs: 25_000, windowMs: 40_000 };

export interface StepRate {
  perSecond: number;
  text: string;
}

/** Steps a second, and the CPU that each part spends on one. */
export async function stepRate(
  { warmUpMs, windowMs }: Window,
  countSteps: () => Promise<number>,
  cpuMsOf: Record<string, () => number>,
): Promise<StepRate> {
  await delay(warmUpMs);
  const stepsBefore = await countSteps();
  const parts = Object.entries(cpuMsOf).map(([name, read]) => ({ name, read, before: read() }));
  await delay(windowMs);
  const steps = (await countSteps()) - stepsBefore;
  const costs = parts.map(({ name, read, before }) => `${name} ${((read() - before) / steps).toFixed(1)}`);
  const perSecond = steps / (windowMs / 1000);
  return { perSecond, text: `${perSecond.toFixed(1)} a second (CPU ms a step: ${costs.join(', ')})` };
}
