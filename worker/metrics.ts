import { Runtime } from '@temporalio/worker';
import type { Metrics } from '../activities/dependencies.js';

/** Andante's own counters, served with the SDK's. Their labels name no tenant and no person. */
export function createMetrics(): Metrics {
  const meter = Runtime.instance().metricMeter;
  const errors = meter.createCounter(
    'andante_linkedin_errors_total',
    undefined,
    'Steps that failed on LinkedIn, by kind of error',
  );
  const fallbacks = meter.createCounter(
    'andante_fallback_reads_total',
    undefined,
    'Reads that needed a fallback strategy',
  );
  const lag = meter.createHistogram(
    'andante_webhook_lag_ms',
    'int',
    undefined,
    'The time from queuing a webhook delivery to its arrival',
  );
  return {
    linkedInFailed: (kind) => errors.add(1, { kind }),
    fellBack: (operation, strategy) => fallbacks.add(1, { operation, strategy }),
    delivered: (lagMs) => lag.record(Math.max(0, Math.round(lagMs))),
  };
}
