import { inParallel } from '../support/async.js';
import { type HistoryEvent, runsOf, temporalClient, timeOf } from '../support/temporal.js';

export interface Span {
  from: number;
  to: number;
  /** When the worker was stopped. A step that had not begun by then counts until then. */
  stoppedAt: number;
}

const isEnd = (event: HistoryEvent): boolean =>
  Boolean(event.workflowExecutionCompletedEventAttributes ?? event.workflowExecutionFailedEventAttributes);

/** A poll is a local activity, of which the history records only the end. */
const isPoll = ({ markerRecordedEventAttributes: marker }: HistoryEvent): boolean =>
  Buffer.from(marker?.details?.data?.payloads?.[0]?.data ?? []).includes('pollInbox');

/** For each timer due in the span: how long after that its step began, which may be in the next run. */
function latenessIn(events: HistoryEvent[], { from, to, stoppedAt }: Span): number[] {
  return events.flatMap(({ eventTime, timerStartedEventAttributes: timer }, index) => {
    const dueAt = timeOf(eventTime) + timeOf(timer?.startToFireTimeout);
    if (!timer || dueAt < from || dueAt > to) return [];
    const later = events.slice(index);
    const outcome = later.find(
      (event) =>
        (event.timerFiredEventAttributes ?? event.timerCanceledEventAttributes)?.timerId === timer.timerId ||
        event.workflowExecutionContinuedAsNewEventAttributes ||
        isEnd(event),
    );
    if (!outcome) return stoppedAt - dueAt;
    // Something cut the wait short.
    if (!outcome.timerFiredEventAttributes && timeOf(outcome.eventTime) < dueAt) return [];
    const step = later
      .slice(later.indexOf(outcome))
      .find((event) => event.activityTaskStartedEventAttributes || isPoll(event) || isEnd(event));
    return (step ? timeOf(step.eventTime) : stoppedAt) - dueAt;
  });
}

/** Of every run of every workflow of the product. */
export async function latenessOfAll(address: string, span: Span): Promise<number[]> {
  const temporal = await temporalClient(address);
  const ids = new Set<string>();
  for await (const { workflowId } of temporal.workflow.list({ query: 'TaskQueue STARTS_WITH "andante"' }))
    ids.add(workflowId);
  const all = await inParallel([...ids], 4, async (id) => {
    const events: HistoryEvent[] = [];
    for await (const run of runsOf(temporal, id)) events.unshift(...run);
    return latenessIn(events, span);
  });
  await temporal.connection.close();
  return all.flat();
}
