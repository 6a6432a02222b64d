import { updateAction } from '../../core/actions/store/actions.js';
import { AndanteError } from '../../core/errors.js';
import type { Invitation } from '../../core/inbox/messaging.js';
import { saveListedInvitations, settleInvitation } from '../../core/people/invitations.js';
import { saveDegrees } from '../../core/people/store/profiles.js';
import { withLockedAccount } from '../jobs/lock.js';
import type { ActionHandler, Attempt, Outcome } from './handler.js';
import { readInvitations } from './invitation-lists.js';

const STATE_AFTER = { withdraw: 'withdrawn', accept: 'accepted', ignore: 'ignored' } as const;

const NOT_PENDING = new AndanteError(
  'not_found',
  'No such invitation is pending.',
  'GET /api/invitations lists those that are.',
);

/** Each of these takes an invitation off a list, so the list tells whether it was done. */
export function settling(verb: keyof typeof STATE_AFTER): ActionHandler {
  const direction = verb === 'withdraw' ? 'out' : 'in';

  async function findPending({ linkedin, action, person }: Attempt): Promise<Invitation | undefined> {
    const { invitationId } = action.options;
    const isIt = (one: Invitation): boolean =>
      invitationId ? one.id === invitationId : one.person.memberId === person?.memberId;
    return (await readInvitations(linkedin, direction, isIt)).find(isIt);
  }

  const settled: Outcome = async ({ tx, account, action }) => {
    const personId = action.personId ?? '';
    await settleInvitation(tx, account, { personId, direction }, STATE_AFTER[verb]);
    if (verb === 'accept') saveDegrees(tx, account, new Map([[personId, 1]]));
    return { status: 'completed' };
  };

  return {
    async perform(attempt, commit) {
      const invitation = await findPending(attempt);
      if (!invitation)
        return attempt.action.sends > 0
          ? settled
          : async () => ({ status: 'skipped', error: NOT_PENDING.toProblem() });
      const [saved] = await withLockedAccount(attempt.store, attempt.account.id, ({ tx, account }) =>
        saveListedInvitations(tx, account, direction, [invitation]),
      );
      await attempt.linkedin.settleInvitation(invitation, verb, () => commit({ personId: saved?.person.id }));
      if (verb !== 'withdraw') return settled;
      // No answer to a withdrawal has been recorded, so a 200 is not taken on trust.
      return async ({ tx, action }) => void (await updateAction(tx, action, { status: 'verifying' }));
    },
    look: async (attempt) => ((await findPending(attempt)) ? null : settled),
  };
}
