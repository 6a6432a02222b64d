import { AndanteError } from '../core/errors.js';
import { endJob } from '../core/jobs/ending.js';
import type { JobReport } from '../core/jobs/job.js';
import { setJobStatus } from '../core/jobs/status.js';
import { actionPlanner } from './actions/planner.js';
import { crawlPlanner } from './crawl/planner.js';
import type { Dependencies } from './dependencies.js';
import { diagnosisPlanner } from './diagnosis.js';
import { dossierPlanner } from './dossiers/dossier.js';
import { GONE, plan, reportOf, withLockedJob } from './engine/plan.js';
import { runStep } from './engine/step.js';
import type { Planners } from './engine/task.js';
import { inboxPlanner, syncPlanner } from './inbox/planners.js';
import { connectionMapPlanner } from './lists/connection-map.js';
import { profileBatchPlanner } from './lists/profiles.js';
import { employeesPlanner, peopleSearchPlanner, salesSearchPlanner } from './lists/searches.js';
import { LOOKUP_PLANNERS } from './lookups.js';
import { outreachPlanner } from './outreach/campaign.js';
import { leadPlanner } from './outreach/lead.js';
import { sessionPlanner } from './session-check.js';

const STEPS = [
  'readSearchPage',
  'visitProfile',
  'readConnectionsPage',
  'lookUp',
  'checkSession',
  'pollInbox',
  'listConversations',
  'readThreads',
  'identifyPerson',
  'readSentInvitations',
  'performAction',
  'verifyAction',
  'readCompany',
  'readOpenings',
  'readPosts',
  'tryStrategies',
] as const;

/** Each step is an activity of its own name, so that a history reads as what was done. */
export type StepName = (typeof STEPS)[number];
export type StepActivity = (input: { jobId: string }) => Promise<JobReport>;

export type JobActivities = Record<StepName, StepActivity> & {
  /** Applies a change of status that reached the workflow first, if any, and finds the next step and its time. */
  planJob(input: {
    jobId: string;
    status?: 'running' | 'paused' | 'cancelled' | 'failed';
  }): Promise<JobReport>;
};

const PLANNERS: Planners<StepName> = {
  crawl: crawlPlanner,
  session: sessionPlanner,
  ...LOOKUP_PLANNERS,
  inbox: inboxPlanner,
  sync: syncPlanner,
  action: actionPlanner,
  people_search: peopleSearchPlanner,
  sales_search: salesSearchPlanner,
  employees: employeesPlanner,
  connection_map: connectionMapPlanner,
  profiles: profileBatchPlanner,
  dossier: dossierPlanner,
  diagnosis: diagnosisPlanner,
  outreach: outreachPlanner,
  lead: leadPlanner,
};

const WORKFLOW_FAILED = new AndanteError(
  'internal',
  "The job's workflow failed.",
  'See its history in the Temporal UI, and start the job again.',
);

export function createJobActivities(dependencies: Dependencies): JobActivities {
  const step =
    (name: StepName): StepActivity =>
    ({ jobId }) =>
      runStep(dependencies, PLANNERS, jobId, name);
  return {
    async planJob({ jobId, status }): Promise<JobReport> {
      const report = await withLockedJob(dependencies.store, jobId, async (locked) => {
        const { tx, job } = locked;
        if (status === 'cancelled') await endJob(tx, job, { status });
        else if (status === 'failed') await endJob(tx, job, { status, error: WORKFLOW_FAILED.toProblem() });
        else if (status) await setJobStatus(tx, job, status);
        return reportOf(locked, await plan(locked, PLANNERS));
      });
      return report ?? GONE;
    },
    ...(Object.fromEntries(STEPS.map((name) => [name, step(name)])) as Record<StepName, StepActivity>),
  };
}
