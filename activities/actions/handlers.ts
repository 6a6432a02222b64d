import type { ActionType } from '../../core/actions/action.js';
import { AndanteError } from '../../core/errors.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { requireProfile } from '../people/read-profile.js';
import { type ActionHandler, completed, recipientOf } from './handler.js';
import { connect } from './invite.js';
import { read, send } from './message.js';
import { settling } from './settle-invitation.js';

const NO_POST = new AndanteError(
  'not_found',
  'They have no recent post of their own.',
  'Nothing needs doing.',
);

export const HANDLERS: Record<ActionType, ActionHandler> = {
  send,
  read,
  connect,
  withdraw: settling('withdraw'),
  accept: settling('accept'),
  ignore: settling('ignore'),
  visit: {
    async perform({ linkedin, person }) {
      const profile = await requireProfile(linkedin, person ?? {}, {});
      return async ({ tx, account }) => {
        await saveProfile(tx, account, profile, person?.id);
        return { status: 'completed' };
      };
    },
  },
  follow: {
    perform: (attempt, commit) =>
      attempt.linkedin.follow(recipientOf(attempt).memberId, commit).then(() => completed),
  },
  like: {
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
  },
  comment: {
    perform: ({ linkedin, action: { options, text } }, commit) =>
      linkedin.comment(options.postUrn ?? '', text ?? '', commit).then(() => completed),
  },
  post: {
    perform: ({ linkedin, action: { options, text } }, commit) =>
      linkedin.publish(text ?? '', options.visibility ?? 'ANYONE', commit).then(() => completed),
  },
};
