import type { HistoryEvent } from '../support/temporal.js';

/** A workflow task is scheduled, started and completed. */
const EVENTS_OF_A_TASK = 3;

/** A job's workflow waits on one thing at a time, so a timer that is open when it goes on to something else was cancelled. */
function cancelledTimerIds(run: HistoryEvent[]): Set<string> {
  const cancelled = new Set<string>();
  let openId: string | undefined;
  for (const event of run) {
    if (event.timerFiredEventAttributes?.timerId === openId) openId = undefined;
    const goesOn =
      event.timerStartedEventAttributes ??
      event.markerRecordedEventAttributes ??
      event.activityTaskScheduledEventAttributes;
    if (!goesOn) continue;
    if (openId) cancelled.add(openId);
    openId = event.timerStartedEventAttributes?.timerId ?? undefined;
  }
  return cancelled;
}

export interface CorrectedRun {
  /** How many events the run has on a real server. */
  length: number;
  firedTimers: HistoryEvent[];
}

/**
 * The time-skipping server is not told when a timer is cancelled, because that can stall it. Such a timer lacks its
 * `TimerCanceled` event, and may fire later and cause an empty workflow task. This undoes both.
 */
export function correctRun(run: HistoryEvent[]): CorrectedRun {
  const cancelled = cancelledTimerIds(run);
  const corrected: CorrectedRun = { length: run.length + cancelled.size, firedTimers: [] };
  for (const [index, event] of run.entries()) {
    const timerId = event.timerFiredEventAttributes?.timerId;
    if (!timerId) continue;
    if (!cancelled.has(timerId)) {
      corrected.firedTimers.push(event);
      continue;
    }
    const isOnlyCause =
      run[index + 1]?.workflowTaskScheduledEventAttributes &&
      run[index + 2]?.workflowTaskStartedEventAttributes &&
      !run[index - 1]?.workflowExecutionSignaledEventAttributes;
    corrected.length -= isOnlyCause ? 1 + EVENTS_OF_A_TASK : 1;
  }
  return corrected;
}
