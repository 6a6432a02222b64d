import type { Priority } from '@temporalio/common';
import { SECOND } from '../time.js';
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
  ban_lookup: 'linkedInLookup',
  own_connections: 'collectPeople',
  typeahead: 'linkedInLookup',
  sales_saved: 'linkedInLookup',
  inbox: 'accountInbox',
  sync: 'inboxSync',
  action: 'linkedInAction',
  people_search: 'collectPeople',
  sales_search: 'collectPeople',
  post_responders: 'collectPeople',
  inviters: 'collectPeople',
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

export const JOB_STATUSES = ['draft', 'running', 'paused', 'completed', 'cancelled', 'failed'] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];
/** Those of a job that has a workflow. A draft has none yet. */
export const OPEN_STATUSES: readonly JobStatus[] = ['running', 'paused'];

export function hasEnded({ status }: { status: JobStatus }): boolean {
  return status !== 'draft' && !OPEN_STATUSES.includes(status);
}

/** How many of an outreach campaign's leads have come this far. */
export type Funnel = Record<'invited' | 'accepted' | 'messaged' | 'replied', number>;

export function describeFunnel({ invited, accepted, messaged, replied }: Funnel): string {
  return `${invited} invited, ${accepted} accepted, ${messaged} messaged, ${replied} replied`;
}

export interface Progress {
  status: JobStatus;
  done: number;
  total: number;
  waiting: Waiting | null;
  eta: string | null;
  /** Only for an outreach campaign. */
  funnel?: Funnel;
  /** Only in a lead's `progress` query. */
  nextStep?: { id: string; type: string } | null;
}

export interface JobInput {
  /** Nothing reads it. It is here because the first tab of a workflow's page shows the input, and no other label. */
  about?: string;
  jobId: string;
  /** Carried over by continue-as-new, so that the `progress` query has an answer at once. */
  progress?: Progress;
}

/** A job that is stored, and whose workflow its parent has yet to start. */
export interface ChildJob extends Labels {
  jobId: string;
  workflowId: string;
  accountId: string | null;
}

/** What the Temporal UI shows of the owner's own words. */
export interface Labels {
  /** One line of Markdown. */
  heading: string | null;
  /** Has only the search attributes that Temporal knows, since any other would stall the workflow. Null removes one. */
  attributes: { name?: string | null; userId?: string | null };
}

export const STARTED_BY_HAND =
  'Andante has no job for this workflow. Either the job was deleted, or the workflow was started directly in Temporal, which does nothing. ' +
  'Start a job through the API, such as with POST /api/campaigns, or from your own workflow with the activities of `andante/temporal`.';

export type SignalName = 'pause' | 'resume' | 'wake' | 'turn' | 'retrying';

/** Sent with the API's own `pause` and `resume`: Postgres has the change, and may have a later one. */
export interface StatusSignal {
  stored?: boolean;
}

export const SEARCH_ATTRIBUTES = {
  tenantId: 'AndanteTenantId',
  accountId: 'AndanteAccountId',
  campaignId: 'AndanteCampaignId',
  waitingFor: 'AndanteWaitingFor',
  name: 'AndanteName',
  userId: 'AndanteUserId',
} as const;

/** A call to Temporal that a transaction owes once it has committed. Repeating one does no harm. */
export type WorkflowCommand =
  | {
      type: 'start';
      workflowId: string;
      workflowType: string;
      input: object;
      /** Andante's own words. The labels are added when the call is made. */
      summary: string;
      priority: Priority;
      /** Set if an earlier run under this id may have closed. */
      isAgain?: boolean;
      attributes: Partial<Record<keyof typeof SEARCH_ATTRIBUTES, string | null>>;
    }
  | { type: 'signal'; workflowId: string; signal: SignalName; progress?: Progress }
  /** Only for a workflow whose work has been deleted. */
  | { type: 'terminate'; workflowId: string }
  /** Brings a Temporal Schedule in step with its row. Its id is the one that its workflows' ids begin with. */
  | { type: 'schedule'; workflowId: string };

export function isCampaign(job: { kind: JobKind }): boolean {
  return CAMPAIGN_KINDS.includes(job.kind);
}

export type StartCommand = Extract<WorkflowCommand, { type: 'start' }>;

/** The path of a job's page in the dashboard. */
export function pageOf({
  id,
  kind,
  campaignId,
}: {
  id: string;
  kind: JobKind;
  campaignId: string | null;
}): string {
  if (campaignId || isCampaign({ kind })) return `/campaigns/${campaignId ?? id}`;
  if (kind === 'dossier') return `/dossiers/${id}`;
  return kind === 'inbox' || kind === 'sync' ? '/inbox' : '/';
}

/** Several failures in a row mean that LinkedIn has changed, and going on would waste the budget. */
export const MOST_FAILURES_IN_A_ROW = 3;

/** A step under way may finish after a pause, so that its profile is not read twice. The API waits for it. */
export const FINISHING_GRACE_MS = 3 * SECOND;

/** The list that a crawl or a source adds to. */
export function listFilledBy({
  id,
  fillsListId,
}: {
  id: string;
  fillsListId: string | null;
}): { id: string } | { sourceJobId: string } {
  return fillsListId ? { id: fillsListId } : { sourceJobId: id };
}
