import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Build } from '../support/builds.js';
import type { playWakes } from './wakes.js';
import type { playWeek } from './week.js';

export interface Scenarios {
  week: typeof playWeek;
  wakes: typeof playWakes;
}

/** Plays a scenario on the time-skipping server, and returns its counts. They do not depend on the machine's speed. */
export async function simulate<Name extends keyof Scenarios>(
  scenario: Name,
  build: Build,
  size: number,
): Promise<Awaited<ReturnType<Scenarios[Name]>>> {
  const child = fork(new URL('main.ts', import.meta.url), [scenario, build.root, String(size)]);
  let counts: Awaited<ReturnType<Scenarios[Name]>> | undefined;
  child.once('message', (message) => {
    counts = message as typeof counts;
  });
  await once(child, 'close');
  if (!counts) throw new Error(`The simulation "${scenario}" of ${build.name} failed.`);
  return counts;
}
