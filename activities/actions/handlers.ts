import type { ActionType } from '../../core/actions/action.js';
import { AndanteError } from '../../core/errors.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { requireProfile } from '../people/read-profile.js';
import { type ActionHandler, completed, recipientOf } from './handler.js';
import { markReadHandler, messageHandler } from './message.js';
import { invitationHandler } from './send-invitation.js';
import { acceptHandler, ignoreHandler, withdrawHandler } from './settle-invitation.js';

const NO_POST = new AndanteError(
  'not_found',
  'They have no recent post of their own.',
  'You do not need to do anything.',
);

export const visitHandler: ActionHandler = {
  async perform({ linkedin, person }) {
    const profile = await requireProfile(linkedin, person ?? {}, {});
    return async ({ tx, account }) => {
      await saveProfile(tx, account, profile, person?.id);
      return { status: 'completed' };
    };
  },
};

export const followHandler: ActionHandler = {
  perform: (attempt, commit) =>
    attempt.linkedin.follow(recipientOf(attempt).memberId, commit).then(() => completed),
};

export const likeHandler: ActionHandler = {
  async perform(attempt, commit) {
    const {
      linkedin,
      action: { options },
    } = attempt;
    const postUrn =
      options.postUrn ??
      (await linkedin.memberPosts(recipientOf(attempt).memberId, 10)).find(({ repost }) => !repost)?.urn;
    if (!postUrn) return async () => ({ status: 'skipped', error: NO_POST.toProblem() });
    await linkedin.react(postUrn, options.reaction ?? 'LIKE', commit);
    return async () => ({ status: 'completed', result: { postUrn } });
  },
};

export const commentHandler: ActionHandler = {
  perform: ({ linkedin, action: { options, text } }, commit) =>
    linkedin.comment(options.postUrn ?? '', text ?? '', commit).then(() => completed),
};

export const postHandler: ActionHandler = {
  perform: ({ linkedin, action: { options, text } }, commit) =>
    linkedin.publish(text ?? '', options.visibility ?? 'ANYONE', commit).then(() => completed),
};

/** By the type of a stored action. */
export const HANDLERS: Record<ActionType, ActionHandler> = {
  connect: invitationHandler,
  send: messageHandler,
  read: markReadHandler,
  withdraw: withdrawHandler,
  accept: acceptHandler,
  ignore: ignoreHandler,
  visit: visitHandler,
  follow: followHandler,
  like: likeHandler,
  comment: commentHandler,
  post: postHandler,
};
