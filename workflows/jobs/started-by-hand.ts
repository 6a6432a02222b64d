import { ApplicationFailure } from '@temporalio/workflow';

/** The Temporal UI can start a copy of a workflow under another id, or with no input. It must not act beside the real one. */
export function startedByHand(): ApplicationFailure {
  return ApplicationFailure.nonRetryable(
    "This workflow's id does not match its input, so it did nothing. Start work through Andante's API.",
    'StartedByHand',
  );
}
