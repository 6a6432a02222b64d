import { activityInfo } from '@temporalio/activity';
import { storeRequests } from '../../core/temporal/requests.js';
import type { Dependencies } from '../dependencies.js';

export interface RequestActivities {
  /** Stores the last pause or resume that the calling run's history shows, unless Postgres knows of a later one. */
  storeSignals(input: { jobId: string }): Promise<void>;
}

export function createRequestActivities(dependencies: Dependencies): RequestActivities {
  return {
    async storeSignals({ jobId }): Promise<void> {
      const run = activityInfo().workflowExecution;
      if (run) await storeRequests(dependencies, { id: jobId, workflowId: run.workflowId }, run.runId);
    },
  };
}
