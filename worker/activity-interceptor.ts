import { ApplicationFailure, type Context } from '@temporalio/activity';
import type { ActivityInterceptors, ActivityInterceptorsFactory } from '@temporalio/worker';
import { isFullDiskError } from '../core/disk.js';
import type { Logger } from '../core/logger.js';
import { isDatabaseDown } from '../core/store/connection-faults.js';
import { SECOND } from '../core/time.js';

const HEARTBEAT_MS = 2 * SECOND;

/**
 * Heartbeats for every activity, so that a lost worker is noticed in seconds, and keeps an error's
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
          // It was thrown on purpose, with a message that is safe for a history.
          if (error instanceof ApplicationFailure) throw error;
          const { activityType, workflowExecution } = context.info;
          logger.error(
            { err: error, activityType, ...workflowExecution },
            'An activity failed and will be retried',
          );
          if (isFullDiskError(error)) throw ApplicationFailure.retryable('The disk is full.', 'DatabaseDown');
          throw isDatabaseDown(error)
            ? ApplicationFailure.retryable('Postgres cannot be reached.', 'DatabaseDown')
            : ApplicationFailure.retryable(
                "The activity failed unexpectedly. See the worker's log for the error.",
                'Fault',
              );
        } finally {
          clearInterval(heartbeats);
        }
      },
    },
  });
}
