import { Context } from '@temporalio/activity';
import { TestWorkflowEnvironment } from '@temporalio/testing';
import { findTemporalBinary } from '../../src/cli/stack/temporal-binary.js';
import { HOUR } from '../../src/domain/time.js';

function scheduledAt() {
  try {
    return Context.current().info.currentAttemptScheduledTimestampMs;
  } catch {
    return undefined;
  }
}

/** Temporal's time-skipping server, and a clock that follows it, for the API, the worker and the sandbox alike. */
export async function startTimeSkipping(startAt) {
  const executable = { type: 'existing-path', path: await findTemporalBinary('test-server') };
  const env = await TestWorkflowEnvironment.createTimeSkipping({ server: { executable } });
  let skippedMs = 0;
  const catchUp = (serverTime) => {
    skippedMs = Math.max(skippedMs, serverTime - Date.now());
  };
  const clock = {
    now() {
      catchUp(scheduledAt() ?? 0);
      return Date.now() + skippedMs;
    },
  };
  async function sleep(ms) {
    // In parts: the server hangs up on a call that outlasts two keep-alive pings, and its repeat would sleep twice.
    for (let left = Math.round(ms); left > 0; left -= 2 * HOUR) await env.sleep(Math.min(left, 2 * HOUR));
    catchUp(await env.currentTimeMs());
  }
  if (startAt) await sleep(startAt - Date.now());
  return { address: env.address, clock, sleep, stop: () => env.teardown() };
}
