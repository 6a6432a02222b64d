import type { ActionState } from '../../core/actions/action.js';
import { findUnidentifiedRecipient } from '../../core/actions/permission.js';
import { STALE } from '../../core/jobs/answer.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { findProfile } from '../../core/people/store/profiles.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import { requireProfile } from '../people/read-profile.js';
import { commentHandler, followHandler, likeHandler, postHandler, visitHandler } from './handlers.js';
import { countPending } from './invitation-lists.js';
import { markReadHandler, messageHandler } from './message.js';
import type { ActionInput } from './open-action.js';
import { openQueuedAction, planAttempt, planLook, workOn } from './plans.js';
import { findAuthor } from './post-author.js';
import { invitationHandler } from './send-invitation.js';
import { acceptHandler, ignoreHandler, withdrawHandler } from './settle-invitation.js';
import { banLookupFor } from './state.js';

type ActionPlan = Promise<Plan<ActionState>>;

// These steps carry out an action.

export function sendInvitation(locked: Locked, input: ActionInput): ActionPlan {
  return planAttempt(locked, input, invitationHandler);
}

export function sendMessage(locked: Locked, input: ActionInput): ActionPlan {
  return planAttempt(locked, input, messageHandler);
}

export function withdrawInvitation(locked: Locked, input: ActionInput): ActionPlan {
  return planAttempt(locked, input, withdrawHandler);
}

export function acceptInvitation(locked: Locked, input: ActionInput): ActionPlan {
  return planAttempt(locked, input, acceptHandler);
}

export function ignoreInvitation(locked: Locked, input: ActionInput): ActionPlan {
  return planAttempt(locked, input, ignoreHandler);
}

export function markConversationRead(locked: Locked, input: ActionInput): ActionPlan {
  return planAttempt(locked, input, markReadHandler);
}

export function visitProfile(locked: Locked, input: ActionInput): ActionPlan {
  return planAttempt(locked, input, visitHandler);
}

export function followPerson(locked: Locked, input: ActionInput): ActionPlan {
  return planAttempt(locked, input, followHandler);
}

export function likePost(locked: Locked, input: ActionInput): ActionPlan {
  return planAttempt(locked, input, likeHandler);
}

export function commentOnPost(locked: Locked, input: ActionInput): ActionPlan {
  return planAttempt(locked, input, commentHandler);
}

export function publishPost(locked: Locked, input: ActionInput): ActionPlan {
  return planAttempt(locked, input, postHandler);
}

// These steps look for a write whose result was unclear.

export function findSentInvitation(locked: Locked, input: ActionInput): ActionPlan {
  return planLook(locked, input, invitationHandler);
}

export function findSentMessage(locked: Locked, input: ActionInput): ActionPlan {
  return planLook(locked, input, messageHandler);
}

export function confirmWithdrawal(locked: Locked, input: ActionInput): ActionPlan {
  return planLook(locked, input, withdrawHandler);
}

export function confirmAcceptance(locked: Locked, input: ActionInput): ActionPlan {
  return planLook(locked, input, acceptHandler);
}

export function confirmIgnoring(locked: Locked, input: ActionInput): ActionPlan {
  return planLook(locked, input, ignoreHandler);
}

// These steps find out whether an action is allowed.

export async function findPostAuthor(locked: Locked, input: ActionInput): ActionPlan {
  const opened = await openQueuedAction(locked, input);
  if (opened.kind !== 'queued') return opened;
  const key = `${opened.action.id}:author`;
  return workOn(opened, { kind: 'paced', turn: { kind: 'other', key, campaign: opened.pace } }, findAuthor);
}

export async function identifyPerson(locked: Locked, input: ActionInput): ActionPlan {
  const opened = await openQueuedAction(locked, input);
  if (opened.kind !== 'queued') return opened;
  const { tx, action, pace } = opened;
  const person = await findUnidentifiedRecipient(tx, action);
  if (!person) return STALE;
  const lastRead = (await findProfile(tx.db, person.id))?.readAt.getTime() ?? 0;
  const turn = {
    kind: 'profile',
    key: `${action.id}:identify:${person.id}:${lastRead}`,
    campaign: pace,
  } as const;
  return workOn(opened, { kind: 'paced', turn }, async ({ linkedin }) => {
    const read = await requireProfile(linkedin, person, {});
    return async (current) => void (await saveProfile(current.tx, current.account, read, person.id));
  });
}

export async function resolveBan(locked: Locked, input: ActionInput): ActionPlan {
  const opened = await openQueuedAction(locked, input);
  if (opened.kind !== 'queued') return opened;
  const lookup = await banLookupFor(opened);
  if (!lookup) return STALE;
  const turn = { ...lookup.turn, campaign: opened.pace };
  return workOn(opened, { kind: 'paced', turn }, async ({ linkedin }) => {
    const keep = await lookup.read(linkedin);
    return async (current) => void (await keep(current));
  });
}

export async function countPendingInvitations(locked: Locked, input: ActionInput): ActionPlan {
  const opened = await openQueuedAction(locked, input);
  return opened.kind === 'queued' ? workOn(opened, { kind: 'unpaced' }, countPending) : opened;
}
