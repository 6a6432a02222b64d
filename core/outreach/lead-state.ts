import type { ActionState } from '../actions/action.js';
import type { Place, Step } from './sequence.js';

/** The workflow needs to know nothing of these steps but their type. */
type PlainStepType = Exclude<Step['type'], 'wait' | 'branch' | 'inmail' | 'ask'>;

/** A step as a lead's workflow knows it: its place and its times, and none of its texts. */
export type StepOutline = Pick<Place, 'id' | 'next' | 'otherwise'> & {
  needsAcceptance: boolean;
  /** The lead has had it. `next` is then the way that it took. */
  isPassed: boolean;
} & (
    | { [Type in PlainStepType]: { type: Type } }[PlainStepType]
    | { type: 'inmail'; isOptional: boolean }
    | { type: 'ask'; onTimeout: Extract<Step, { type: 'ask' }>['onTimeout'] }
    | { type: 'wait'; durationMs: number; withJitterMs: number }
    | { type: 'branch'; test: 'accepted' | 'connected' | 'field'; withinMs: number }
  );

export interface SequenceOutline {
  /** Changes with any edit that a lead's workflow must take up. */
  version: string;
  steps: StepOutline[];
  withdrawAfterMs: number;
}

/** Where a lead's workflow believes it stands. */
export interface LeadPosition {
  version: string;
  stepId: string | null;
}

/** What a lead's workflow goes by. Its times are epoch milliseconds. */
export interface LeadState {
  now: number;
  /** Null once it is past the last step. */
  stepId: string | null;
  stepSince: number;
  isProfileRead: boolean;
  isConnected: boolean;
  /** LinkedIn takes a message only to a connection, or into a thread that exists. */
  canBeMessaged: boolean;
  invitation: 'sent' | 'found' | 'withdrawn' | null;
  /** LinkedIn's list of pending invitations no longer shows it. */
  isInvitationUnlisted: boolean;
  /** When the campaign sent the invitation, or found it. `withdrawAfter` counts from then. */
  pendingSince: number | null;
  acceptedAt: number | null;
  /** The one under way, or the one whose step the lead has yet to leave. */
  action: ActionState | null;
}

/** A question is closed once it is answered, or the lead may go on without an answer. */
export type QuestionState = { status: 'open'; until: number } | { status: 'overdue' | 'closed' };

export function isInvited({
  invitation,
  acceptedAt,
}: {
  invitation: LeadState['invitation'];
  acceptedAt: Date | number | null;
}): boolean {
  return !acceptedAt && (invitation === 'sent' || invitation === 'found');
}

/** Once a sender has written to a lead, or has invited them by hand, the lead stays with that sender. */
export function mayChangeSender({
  contactedAt,
  invitation,
}: {
  contactedAt: Date | null;
  invitation: LeadState['invitation'];
}): boolean {
  return contactedAt === null && invitation === null;
}
