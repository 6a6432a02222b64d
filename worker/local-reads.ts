import { ApplicationFailure, type Context } from '@temporalio/activity';
import type { ActivityInterceptors, ActivityInterceptorsFactory } from '@temporalio/worker';
import { READS } from '../activities/names.js';

/**
 * A local activity keeps its workflow task open, and a read can wait minutes for LinkedIn. Limiting local reads leaves the
 * worker's other workflow tasks free. A read that is refused runs as an ordinary activity instead.
 */
export function limitLocalReads(most: number): ActivityInterceptorsFactory {
  const reads = new Set<string>(READS);
  let underWay = 0;
  return ({ info }: Context): ActivityInterceptors => ({
    inbound: {
      async execute(input, next): Promise<unknown> {
        if (!info.isLocal || !reads.has(info.activityType)) return next(input);
        if (underWay >= most) {
          throw ApplicationFailure.create({
            message: 'This worker is busy with other local reads, so an ordinary activity takes over.',
            type: 'LocalReadsBusy',
            category: 'BENIGN',
          });
        }
        underWay++;
        try {
          return await next(input);
        } finally {
          underWay--;
        }
      },
    },
  });
}
