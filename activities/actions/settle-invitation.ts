import { getAction, updateAction } from '../../core/actions/store/actions.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import type { Invitation } from '../../core/inbox/messaging.js';
import { reasonToCancelWithdrawal } from '../../core/outreach/left-invitations.js';
import { settleInvitation } from '../../core/people/invitations.js';
import { saveListedInvitations } from '../../core/people/listed-invitations.js';
import { ERASED } from '../../core/people/store/erased.js';
import { saveDegrees } from '../../core/people/store/profiles.js';
import { withAccount, withLockedJob } from '../jobs/lock.js';
import type { ActionHandler, Attempt, Outcome } from './handler.js';
import { readInvitations } from './invitation-lists.js';

const STATE_AFTER = { withdraw: 'withdrawn', accept: 'accepted', ignore: 'ignored' } as const;

const NOT_PENDING = new AndanteError(
  'not_found',
  'No such invitation is pending.',
  forPrograms('List the pending invitations with GET /api/invitations.'),
);

/** Each of these takes an invitation off a list, so the list tells whether it was done. */
function handlerFor(verb: keyof typeof STATE_AFTER): ActionHandler {
  const direction = verb === 'withdraw' ? 'out' : 'in';

  async function findPending(attempt: Attempt): Promise<Invitation | undefined> {
    const { action, person } = attempt;
    const { invitationId } = action.options;
    const isIt = (one: Invitation): boolean =>
      invitationId ? one.id === invitationId : one.person.memberId === person?.memberId;
    return (await readInvitations(attempt, direction, isIt)).find(isIt);
  }

  const settled: Outcome = async ({ tx, account, action }) => {
    const personId = action.personId ?? '';
    await settleInvitation(tx, account, { personId, direction }, STATE_AFTER[verb]);
    if (verb === 'accept') await saveDegrees(tx, account, new Map([[personId, 1]]));
    return { status: 'completed' };
  };

  return {
    async perform(attempt, commit) {
      const invitation = await findPending(attempt);
      if (!invitation)
        return attempt.action.sends > 0
          ? settled
          : async () => ({ status: 'skipped', error: NOT_PENDING.toProblem() });
      // Stored before the commit, so that one who was named by their invitation is checked like anyone else.
      await withLockedJob(attempt.store, attempt.action.jobId, async (locked) => {
        const { tx, account } = withAccount(locked);
        const [saved] = await saveListedInvitations(tx, account, direction, [invitation]);
        if (!saved && verb === 'accept') throw ERASED;
        await updateAction(tx, await getAction(tx.db, attempt.action.id), {
          personId: saved?.person.id ?? null,
        });
      });
      await attempt.linkedin.settleInvitation(invitation, verb, () => commit());
      return settled;
    },
    // No response to a withdrawal has been recorded.
    needsLook: verb === 'withdraw',
    look: async (attempt) => ((await findPending(attempt)) ? null : settled),
  };
}

export const withdrawHandler: ActionHandler = {
  ...handlerFor('withdraw'),
  async objection({ tx, action }) {
    const reason = await reasonToCancelWithdrawal(tx, action);
    return reason && { kind: 'end', ending: { status: 'cancelled', result: { reason } } };
  },
};
export const acceptHandler = handlerFor('accept');
export const ignoreHandler = handlerFor('ignore');
