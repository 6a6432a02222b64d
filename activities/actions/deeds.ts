import type { ActionType } from '../../core/actions/action.js';
import { AndanteError } from '../../core/errors.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { requireProfile } from '../read-profile.js';
import { completed, type Deed, recipientOf } from './deed.js';
import { connect } from './invite.js';
import { read, send } from './message.js';
import { settling } from './settle-invitation.js';

const NO_POST = new AndanteError(
  'not_found',
  'They have no recent post of their own.',
  'Nothing needs doing.',
);

export const DEEDS: Record<ActionType, Deed> = {
  send,
  read,
  connect,
  withdraw: settling('withdraw'),
  accept: settling('accept'),
  ignore: settling('ignore'),
  visit: {
    async attempt({ linkedin, person }) {
      const profile = await requireProfile(linkedin, person ?? {}, {});
      return async ({ tx, account }) => {
        await saveProfile(tx, account, profile, person?.id);
        return { status: 'completed' };
      };
    },
  },
  follow: {
    look: 'harmless_twice',
    attempt: (scene, commit) =>
      scene.linkedin.follow(recipientOf(scene).memberId, commit).then(() => completed),
  },
  like: {
    async attempt(scene, commit) {
      const {
        linkedin,
        action: { options },
      } = scene;
      const postUrn =
        options.postUrn ??
        (await linkedin.memberPosts(recipientOf(scene).memberId, 10)).find(({ repost }) => !repost)?.urn;
      if (!postUrn) return async () => ({ status: 'skipped', error: NO_POST.toProblem() });
      await linkedin.react(postUrn, options.reaction ?? 'LIKE', commit);
      return async () => ({ status: 'completed', result: { postUrn } });
    },
  },
  comment: {
    attempt: ({ linkedin, action: { options, text } }, commit) =>
      linkedin.comment(options.postUrn ?? '', text ?? '', commit).then(() => completed),
  },
  post: {
    attempt: ({ linkedin, action: { options, text } }, commit) =>
      linkedin.publish(text ?? '', options.visibility ?? 'ANYONE', commit).then(() => completed),
  },
};
