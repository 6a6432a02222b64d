import type { Direction, Invitation } from '../../core/inbox/messaging.js';
import { closeUnlistedInvitations, noteSentListRead } from '../../core/people/invitations.js';
import { saveListedInvitations } from '../../core/people/listed-invitations.js';
import { LinkedInError } from '../../linkedin/errors.js';
import { optional } from '../../linkedin/strategies.js';
import { withLockedAccount } from '../jobs/lock.js';
import type { Attempt, Outcome } from './handler.js';

const PAGE = 100;
const MOST_PAGES = 40;

/** The pending invitations, newest first, as far as the page on which `isEnough` holds for one. A list that is read to its end closes those that it lacks. */
export async function readInvitations(
  { linkedin, store, account }: Attempt,
  direction: Direction,
  isEnough: (invitation: Invitation) => boolean = () => false,
): Promise<Invitation[]> {
  const [all, readAt]: [Invitation[], number] = [[], store.clock.now()];
  for (let start: number | null = 0, pages = 0; start !== null; pages++) {
    if (pages === MOST_PAGES) throw new LinkedInError('unexpected', 'The list of invitations does not end.');
    const page = await linkedin.invitations(direction, { start, count: PAGE });
    all.push(...page.invitations);
    if (page.nextStart === null)
      await withLockedAccount(store, account.id, (locked) =>
        closeUnlistedInvitations(locked.tx, locked.account, { direction, invitations: all, readAt }),
      );
    start = page.invitations.some(isEnough) ? null : page.nextStart;
  }
  return all;
}

/** The cap on pending invitations counts those sent by hand too, so the whole list is read once a day. */
export async function countPending(attempt: Attempt): Promise<Outcome> {
  const listed = await optional(readInvitations(attempt, 'out'));
  return async ({ tx, account }) => {
    await noteSentListRead(tx, account, tx.now.getTime());
    if (listed) await saveListedInvitations(tx, account, 'out', listed);
    return undefined;
  };
}
