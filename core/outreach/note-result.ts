import type { Action } from '../actions/store/actions.js';
import { findInvitation } from '../people/store/invitations.js';
import type { Db } from '../store/database.js';
import type { Lead } from './store/leads.js';

/** An invitation that the campaign did not send keeps its own time. The caller must save the lead. */
export function adoptInvitation(lead: Lead, sentAt: Date, foundAt: Date): void {
  lead.invitation = 'found';
  lead.invitedAt = sentAt < foundAt ? sentAt : foundAt;
  lead.invitationFoundAt = foundAt;
}

/** Notes once on the lead how its action ended. The caller must save the lead. */
export async function noteResult(db: Db, lead: Lead, action: Action): Promise<void> {
  const { id, accountId, type, status, result, error, stepId, performedAt, endedAt } = action;
  if (!endedAt || lead.timeline.some(({ actionId }) => actionId === id)) return;
  const at = performedAt ?? endedAt;
  lead.timeline.push({
    at: at.toISOString(),
    what: `${type}: ${error?.code ?? status}`,
    actionId: id,
    stepId: stepId ?? undefined,
  });

  if (type === 'connect' && error?.code === 'already_pending' && lead.invitation !== 'sent') {
    const pending = await findInvitation(db, { accountId, personId: lead.personId, direction: 'out' });
    adoptInvitation(lead, pending?.sentAt ?? at, at);
  }
  if (status !== 'completed') return;
  if (stepId) {
    lead.passed[stepId] = true;
    delete lead.rewrites[stepId];
  }
  if (type === 'visit') lead.profileRead = true;
  if (type === 'withdraw') lead.invitation = 'withdrawn';
  if (type === 'connect' && !result?.acceptedTheirs)
    Object.assign(lead, { invitation: 'sent', invitedAt: at, invitationFoundAt: null });
}
