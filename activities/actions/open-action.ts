import { findAction } from '../../core/actions/store/actions.js';
import type { CampaignPace } from '../../core/pacing/pace.js';
import type { Person } from '../../core/people/store/people.js';
import type { Ticket } from '../../core/queue/entry.js';
import type { Locked } from '../jobs/lock.js';
import { paceForLeadsAction } from '../outreach/lead-guard.js';
import type { ActionContext } from './handler.js';
import { personOf } from './state.js';

export interface ActionInput {
  actionId: string;
}

export interface OpenAction extends ActionContext {
  person: Person | undefined;
  /** Null for a direct call. */
  pace: CampaignPace | null;
  ticket: Ticket;
}

/** Nobody is watching when a scheduled message leaves, so it keeps the hours, gaps and caution of a campaign's. */
function paceForOwnAction({ job, action: { sendAt } }: ActionContext): Pick<OpenAction, 'pace' | 'ticket'> {
  return sendAt
    ? { pace: {}, ticket: { class: 'follow_up', dueSince: sendAt, sharedLine: 'scheduled' } }
    : { pace: null, ticket: { class: 'direct', dueSince: job.createdAt } };
}

/** Gives nothing if it is a lead's action, and that lead may not go on with it now. */
export async function openAction(locked: Locked, { actionId }: ActionInput): Promise<OpenAction | undefined> {
  const action = await findAction(locked.tx.db, { id: actionId });
  if (action?.jobId !== locked.job.id) return undefined;
  const context = { ...locked, action };
  const pacing = locked.job.campaignId ? await paceForLeadsAction(context) : paceForOwnAction(context);
  return pacing && { ...context, ...pacing, person: await personOf(context) };
}
