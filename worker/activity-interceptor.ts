import { ApplicationFailure, type Context } from '@temporalio/activity';
import type { ActivityInterceptors, ActivityInterceptorsFactory } from '@temporalio/worker';
import type { Logger } from '../core/logger.js';
import { isDatabaseDown } from '../core/store/connection-faults.js';
import { SECOND } from '../core/time.js';

const HEARTBEAT_MS = 2 * SECOND;

/**
 * Heartbeats for every activity, so that a lost worker is noticed in seconds, and keeps a fault's
 * own message out of the history, since a driver's error can quote the row that caused it.
 */
export function activityInterceptor(logger: Logger): ActivityInterceptorsFactory {
  return (context: Context): ActivityInterceptors => ({
    inbound: {
      async execute(input, next): Promise<unknown> {
        const heartbeats = context.info.isLocal
          ? undefined
          : setInterval(() => context.heartbeat(), HEARTBEAT_MS);
        try {
          return await next(input);
        } catch (error) {
          // Made on purpose, with words that are fit for a history.
          if (error instanceof ApplicationFailure) throw error;
          const { activityType, workflowExecution } = context.info;
          logger.error(
            { err: error, activityType, ...workflowExecution },
            'An activity failed and will be retried',
          );
          throw isDatabaseDown(error)
            ? ApplicationFailure.retryable('Postgres cannot be reached.', 'DatabaseDown')
            : ApplicationFailure.retryable(
                "The activity met a fault. The worker's log has the details.",
                'Fault',
              );
        } finally {
          clearInterval(heartbeats);
        }
      },
    },
  });
}
