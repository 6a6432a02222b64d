// What an account can do on LinkedIn, each under the name of the activity that does it.
import type { ActionState, ActionType } from '../../core/actions/action.js';
import type { StepActivity } from '../jobs/activities.js';
import { reads, writes } from '../jobs/activities.js';

type ActionStep = StepActivity<{ actionId: string }, ActionState>;

export interface Act<Type extends ActionType = ActionType> {
  /** The action's type in the API and in Postgres. */
  type: Type;
  /** Its label in the Temporal UI. */
  doing: string;
  send: ActionStep;
  /** Tells after an unclear result whether LinkedIn has it, where that can be told. */
  find?: ActionStep;
}

export const sendInvitation: Act<'connect'> = {
  type: 'connect',
  doing: 'send the invitation',
  send: writes.sendInvitation,
  find: reads.findSentInvitation,
};

export const sendMessage: Act<'send'> = {
  type: 'send',
  doing: 'send the message',
  send: writes.sendMessage,
  find: reads.findSentMessage,
};

export const withdrawInvitation: Act<'withdraw'> = {
  type: 'withdraw',
  doing: 'withdraw the invitation',
  send: writes.withdrawInvitation,
  find: reads.confirmWithdrawal,
};

/** By the type of a stored action. */
export const ACTS: { [Type in ActionType]: Act<Type> } = {
  connect: sendInvitation,
  send: sendMessage,
  withdraw: withdrawInvitation,
  accept: {
    type: 'accept',
    doing: 'accept their invitation',
    send: writes.acceptInvitation,
    find: reads.confirmAcceptance,
  },
  ignore: {
    type: 'ignore',
    doing: 'ignore their invitation',
    send: writes.ignoreInvitation,
    find: reads.confirmIgnoring,
  },
  visit: { type: 'visit', doing: 'visit their profile', send: reads.visitProfile },
  follow: { type: 'follow', doing: 'follow them', send: writes.followPerson },
  like: { type: 'like', doing: 'like their post', send: writes.likePost },
  comment: { type: 'comment', doing: 'comment on the post', send: writes.commentOnPost },
  post: { type: 'post', doing: 'publish the post', send: writes.publishPost },
  read: { type: 'read', doing: 'mark the conversation read', send: writes.markConversationRead },
};
