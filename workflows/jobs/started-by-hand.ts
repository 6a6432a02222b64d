import { ApplicationFailure, workflowInfo } from '@temporalio/workflow';
import { STARTED_BY_HAND } from '../../core/jobs/job.js';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** Anyone can start a workflow with any input, or a copy of one under another id. It must not act beside the real one. */
export function startedByHand(): ApplicationFailure {
  return ApplicationFailure.nonRetryable(STARTED_BY_HAND, 'StartedByHand');
}

export function isId(value: unknown): value is string {
  return typeof value === 'string' && UUID.test(value);
}

/** Andante names each workflow after its row in Postgres. */
export function isNamedAfter(prefix: string, id: unknown): boolean {
  return isId(id) && workflowInfo().workflowId === `${prefix}-${id}`;
}
