// One row for each kind of step. A lead's workflow, the forecast and the dashboard all load this file, so it imports no schema.
import type { ActionType } from '../actions/action.js';
import { BUDGET_OF } from '../actions/action.js';
import type { Step } from './sequence.js';

export interface StepKind {
  /** Its name in the dashboard. */
  label: string;
  /** The action that it takes on LinkedIn, which also decides its budget. */
  action: ActionType | null;
  /** It is an invitation or a message, to which the person can respond. */
  isApproach: boolean;
  /** LinkedIn tells the person, so the step is held if the list seems to name someone else. */
  isNoticed: boolean;
  /** A lead still takes it after its invitation has gone unanswered for too long. Before any other step, the lead gives up. */
  outlastsInvitation: boolean;
  /** Its result holds only for one sender, so a lead that gets another sender takes it again. */
  dependsOnSender: boolean;
}

const USUAL = { isApproach: false, isNoticed: false, outlastsInvitation: false, dependsOnSender: false };
const APPROACH = { ...USUAL, isApproach: true, isNoticed: true };

/** In the order of the editor's menu. */
export const STEP_KINDS = {
  invite: { ...APPROACH, label: 'Invite', action: 'connect', dependsOnSender: true },
  message: { ...APPROACH, label: 'Message', action: 'send' },
  inmail: { ...APPROACH, label: 'InMail', action: 'send', outlastsInvitation: true },
  wait: { ...USUAL, label: 'Wait', action: null },
  visit: { ...USUAL, label: 'Visit the profile', action: 'visit' },
  follow: { ...USUAL, label: 'Follow', action: 'follow', isNoticed: true },
  like: { ...USUAL, label: 'Like the latest post', action: 'like', isNoticed: true },
  branch: { ...USUAL, label: 'Branch', action: null, outlastsInvitation: true, dependsOnSender: true },
  withdraw: { ...USUAL, label: 'Withdraw the invitation', action: 'withdraw', outlastsInvitation: true },
  webhook: { ...USUAL, label: 'Emit a webhook', action: null },
  ask: { ...USUAL, label: 'Ask for an answer', action: null },
  end: { ...USUAL, label: 'End', action: null },
} as const satisfies Record<Step['type'], StepKind>;

export type StepType = keyof typeof STEP_KINDS;
export const STEP_TYPES = Object.keys(STEP_KINDS) as StepType[];

/** Null for a step that makes no request. A step whose budget is `other` takes a turn, but has no cap. */
export function budgetOfStep(type: StepType): (typeof BUDGET_OF)[ActionType] | null {
  const { action } = STEP_KINDS[type];
  return action && BUDGET_OF[action];
}
