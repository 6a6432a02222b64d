import { DefaultLogger, makeTelemetryFilterString, Runtime } from '@temporalio/worker';
import type { Logger } from '../core/logger.js';

let installed = false;

/** Sends the SDK's logs through the same filter as ours, and serves its metrics. A process has one runtime, so the first logger stays. */
export function installSdkRuntime(logger: Logger, metricsAddress?: string): void {
  if (installed) return;
  installed = true;
  Runtime.install({
    logger: new DefaultLogger('WARN', ({ level, message, meta }) => {
      // A failed job has already been reported to its user, and is not an error of the worker.
      const severity = level === 'ERROR' ? 'error' : message === 'Workflow failed' ? 'debug' : 'warn';
      logger[severity]({ ...meta }, message);
    }),
    telemetryOptions: {
      logging: { filter: makeTelemetryFilterString({ core: 'ERROR', other: 'ERROR' }), forward: {} },
      ...(metricsAddress && { metrics: { prometheus: { bindAddress: metricsAddress } } }),
    },
    // Whoever starts a worker decides when, and in which order, things stop.
    shutdownSignals: [],
  });
}
