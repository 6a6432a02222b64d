import { proxyActivities } from '@temporalio/workflow';

/** Stands for a user's workflow that calls one of Andante's activities. */
export function callAndante(taskQueue, name, args) {
  const activities = proxyActivities({
    taskQueue,
    startToCloseTimeout: '5 minutes',
    // A heartbeat that a busy machine delays must not start another attempt, since the tests count and cancel attempts.
    heartbeatTimeout: '30 seconds',
    cancellationType: 'WAIT_CANCELLATION_COMPLETED',
    retry: { initialInterval: '100 ms' },
  });
  return activities[name](...args);
}
