import type { CrawlCounts } from '../../core/crawl/crawl.js';
import type { LeadStatus } from '../../core/outreach/outreach.js';
import type { Missing } from '../../core/results/missing.js';
import type { Body, Reply } from '../typed/index.js';

type CampaignInput<Type> = Omit<Extract<Body<'POST /campaigns'>, { type: Type }>, 'type' | 'draft'>;

export type CrawlInput = CampaignInput<'crawl'>;
/** A new campaign, or the id of a draft, which keeps its texts out of your history. */
export type OutreachInput = CampaignInput<'outreach'> | { draftId: string };
export type DossierInput = Omit<Body<'POST /dossiers'>, 'company' | 'listId'> & { company: string };
export type MessageInput = Body<'POST /send'>;
export type DossierListInput = Body<'POST /dossiers/:id/list'> & { dossierId: string };

export interface StartOptions {
  /** The LinkedIn account, if it is not the one that `createActivities` was given. */
  userId?: string;
  /** By default, the key is the same for every attempt of this activity. Give your own to cover a reset or a retry of the workflow too. */
  idempotencyKey?: string;
}

export interface WaitOptions {
  /** Cancels the job if the activity is cancelled. It needs `cancellationType: 'WAIT_CANCELLATION_COMPLETED'`. */
  cancelJob?: boolean;
}

export type RunOptions = StartOptions & WaitOptions;

export interface StartedJob {
  /** Also the id of the campaign, the dossier or the action. */
  jobId: string;
}

/** What an activity heartbeats, which the Temporal UI shows under Pending Activities. */
export interface Heartbeat extends Partial<StartedJob> {
  progress?: Pick<Reply<'GET /jobs/:jobId'>['job']['progress'], 'status' | 'done' | 'total' | 'eta'> & {
    waitingFor: string | null;
  };
}

interface MayBePartial {
  status: 'complete' | 'partial';
  missing: Missing[];
}

export interface CrawlResult extends StartedJob, MayBePartial, CrawlCounts {
  listId: string;
}

export interface DossierResult extends StartedJob, MayBePartial {
  dossierId: string;
  /** Its name on LinkedIn. */
  company: string;
}

export interface OutreachResult extends StartedJob {
  /** How many leads ended with each status. */
  leads: Partial<Record<LeadStatus, number>>;
}

export interface MessageResult extends StartedJob {
  /** `skipped` means that there was nothing to send. */
  status: 'completed' | 'skipped';
  conversationId: string | null;
}
