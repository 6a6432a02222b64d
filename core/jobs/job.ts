import type { Waiting } from './waiting.js';

/** Each kind of job and the workflow that runs it. */
export const WORKFLOW_OF = {
  crawl: 'crawlCampaign',
  session: 'connectAccount',
  profile: 'linkedInLookup',
  search: 'linkedInLookup',
  invitations: 'linkedInLookup',
  connections: 'linkedInLookup',
  posts: 'linkedInLookup',
  company: 'linkedInLookup',
  company_search: 'linkedInLookup',
  job_search: 'linkedInLookup',
  job_posting: 'linkedInLookup',
  inbox: 'accountInbox',
  sync: 'inboxSync',
  action: 'linkedInAction',
  people_search: 'collectPeople',
  sales_search: 'collectPeople',
  employees: 'collectPeople',
  connection_map: 'collectPeople',
  profiles: 'collectPeople',
  dossier: 'companyDossier',
  diagnosis: 'diagnoseAccount',
  outreach: 'outreachCampaign',
  lead: 'outreachLead',
} as const;

export type JobKind = keyof typeof WORKFLOW_OF;
export const JOB_KINDS = Object.keys(WORKFLOW_OF) as JobKind[];
export const CAMPAIGN_KINDS: readonly JobKind[] = ['crawl', 'outreach'];

export const JOB_STATUSES = ['running', 'paused', 'completed', 'cancelled', 'failed'] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];
export const OPEN_STATUSES: readonly JobStatus[] = ['running', 'paused'];

export function hasEnded({ status }: { status: JobStatus }): boolean {
  return !OPEN_STATUSES.includes(status);
}

export interface Progress {
  status: JobStatus;
  done: number;
  total: number;
  waiting: Waiting | null;
  eta: string | null;
}

export interface JobInput {
  jobId: string;
  /** Carried over by continue-as-new, so that the `progress` query has an answer at once. */
  progress?: Progress;
}

/** A job that is stored, and whose workflow its parent has yet to start. */
export interface ChildJob {
  jobId: string;
  workflowId: string;
  tenantId: string;
  accountId: string | null;
}

/** What every activity of a job answers: where the job stands, and its next step if it has one. */
export interface JobReport<Step extends string = string> {
  progress: Progress;
  /** `planJob` if it only waits, and null once it has ended. */
  next: Step | 'planJob' | null;
  children?: ChildJob[];
}

export type SignalName = 'pause' | 'resume' | 'wake';

/** Sent with the API's own `pause` and `resume`: Postgres has the change, and may have a later one. */
export interface StatusSignal {
  stored?: boolean;
}

export const SEARCH_ATTRIBUTES = {
  tenantId: 'AndanteTenantId',
  accountId: 'AndanteAccountId',
  campaignId: 'AndanteCampaignId',
} as const;

/** A call to Temporal that a transaction owes once it has committed. Repeating one does no harm. */
export type WorkflowCommand =
  | {
      type: 'start';
      workflowId: string;
      workflowType: string;
      input: object;
      summary: string;
      attributes: Partial<Record<keyof typeof SEARCH_ATTRIBUTES, string | null>>;
    }
  | { type: 'signal'; workflowId: string; signal: SignalName }
  /** A schedule has the id that its workflows' ids begin with. */
  | {
      type: 'schedule';
      workflowId: string;
      workflowType: string;
      input: object;
      everyMs: number;
      from: number;
    }
  | { type: 'unschedule'; workflowId: string };

export function isCampaign(job: { kind: JobKind }): boolean {
  return CAMPAIGN_KINDS.includes(job.kind);
}
