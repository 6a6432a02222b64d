import type { Config } from '../config.js';

/**
 * Raise this when the recorded histories stop replaying, and record them again with `npm run record:histories`. Workers then
 * poll a new task queue, and replace the runs on the old one. So no workflow code has to replay what older code began.
 */
export const GENERATION = 1;

type Named = Pick<Config, 'ANDANTE_TASK_QUEUE'>;

export function taskQueueOf({ ANDANTE_TASK_QUEUE: name }: Named, generation = GENERATION): string {
  return generation === 0 ? name : `${name}-generation-${generation}`;
}

export function olderTaskQueuesOf(config: Named): string[] {
  return Array.from({ length: GENERATION }, (_none, generation) => taskQueueOf(config, generation));
}

/** Work on a newer generation's queue is left alone, or the workers of two releases would take it from each other. */
export function mustLeave(taskQueue: string, config: Named): boolean {
  const generation = Number(/-generation-(\d+)$/.exec(taskQueue)?.[1] ?? 0);
  return taskQueue !== taskQueueOf(config) && generation <= GENERATION;
}
