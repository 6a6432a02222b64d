import type { Action } from '../../core/actions/store/actions.js';
import { findAction } from '../../core/actions/store/actions.js';
import { findDirectConversation } from '../../core/inbox/store/conversations.js';
import type { LeadState } from '../../core/outreach/lead-state.js';
import { isInvited } from '../../core/outreach/lead-state.js';
import { adoptInvitation, noteResult } from '../../core/outreach/note-result.js';
import type { Place } from '../../core/outreach/sequence.js';
import { needsAcceptance, placesOf } from '../../core/outreach/sequence.js';
import { saveLead } from '../../core/outreach/store/leads.js';
import { findInvitation } from '../../core/people/store/invitations.js';
import { findRelationship } from '../../core/people/store/profiles.js';
import { actionStateOf } from '../actions/state.js';
import type { LeadContext } from './lead-guard.js';

export const placeOf = ({ settings, lead }: LeadContext): Place | undefined =>
  placesOf(settings.steps).get(lead.stepId ?? '');

export async function actionOf({ tx, lead }: LeadContext): Promise<Action | undefined> {
  const action = lead.actionId ? await findAction(tx.db, { id: lead.actionId }) : undefined;
  if (action) await noteResult(tx.db, lead, action);
  return action;
}

/** A step that needs the connection also waits for an invitation that the owner had sent by hand. */
async function adoptPendingInvitation(context: LeadContext): Promise<void> {
  const { tx, account, settings, lead } = context;
  const place = placeOf(context);
  if (!place || !lead.profileRead || !needsAcceptance(placesOf(settings.steps), place)) return;
  const invitation = await findInvitation(tx.db, {
    accountId: account.id,
    personId: lead.personId,
    direction: 'out',
  });
  if (invitation?.state === 'pending') adoptInvitation(lead, invitation.sentAt, tx.now);
}

/** Brings the lead up to date with everything that is stored about it, and saves it. */
export async function saveLeadState(context: LeadContext, action: Action | undefined): Promise<LeadState> {
  const { tx, account, lead } = context;
  const degree = (await findRelationship(tx.db, account.id, lead.personId))?.degree ?? null;
  const isConnected = degree === 1 || lead.acceptedAt !== null;
  if (!isConnected && !lead.invitation) await adoptPendingInvitation(context);
  const invitation = isInvited(lead)
    ? await findInvitation(tx.db, { accountId: account.id, personId: lead.personId, direction: 'out' })
    : undefined;
  if (degree === 1 && isInvited(lead)) {
    // The acceptance was stored before the lead had noted its invitation.
    const acceptedAt = (invitation?.state === 'accepted' && invitation.settledAt) || tx.now;
    lead.acceptedAt = lead.invitedAt && lead.invitedAt > acceptedAt ? lead.invitedAt : acceptedAt;
  }
  const pendingSince = (lead.invitationFoundAt ?? lead.invitedAt)?.getTime() ?? null;
  const isSettledSince = isInvited(lead) && (invitation?.settledAt?.getTime() ?? 0) >= (pendingSince ?? 0);
  const fate = isSettledSince ? invitation?.state : undefined;
  if (fate === 'withdrawn') lead.invitation = 'withdrawn';
  lead.started = true;
  await saveLead(tx, lead);
  return {
    now: tx.now.getTime(),
    stepId: lead.stepId,
    stepSince: lead.stepSince.getTime(),
    isProfileRead: lead.profileRead,
    isConnected,
    canBeMessaged:
      isConnected ||
      degree === null ||
      (await findDirectConversation(tx.db, account.id, lead.personId)) !== undefined,
    invitation: lead.invitation,
    isInvitationUnlisted: fate === 'closed',
    pendingSince,
    acceptedAt: lead.acceptedAt?.getTime() ?? null,
    action: action ? await actionStateOf({ ...context, action }) : null,
  };
}
