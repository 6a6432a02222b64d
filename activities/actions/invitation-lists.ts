import { updateAccount } from '../../core/accounts/store/accounts.js';
import type { Direction, Invitation } from '../../core/inbox/messaging.js';
import { closeUnlistedInvitations, saveListedInvitations } from '../../core/people/invitations.js';
import { LinkedInError } from '../../linkedin/errors.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { optional } from '../../linkedin/strategies.js';
import type { Attempt, Outcome } from './handler.js';

const PAGE = 100;
const MOST_PAGES = 40;

/** The pending invitations, newest first, as far as the page on which `isEnough` holds for one. */
export async function readInvitations(
  linkedin: LinkedIn,
  direction: Direction,
  isEnough: (invitation: Invitation) => boolean = () => false,
): Promise<Invitation[]> {
  const all: Invitation[] = [];
  for (let start: number | null = 0, pages = 0; start !== null; pages++) {
    if (pages === MOST_PAGES) throw new LinkedInError('unexpected', 'The list of invitations does not end.');
    const page = await linkedin.invitations(direction, { start, count: PAGE });
    all.push(...page.invitations);
    start = page.invitations.some(isEnough) ? null : page.nextStart;
  }
  return all;
}

/** The cap on pending invitations counts those sent by hand too, so the whole list is read once a day. */
export async function countPending({ linkedin }: Attempt): Promise<Outcome> {
  const listed = await optional(readInvitations(linkedin, 'out'));
  return async ({ tx, account }) => {
    updateAccount(tx, account, { sentInvitationsReadAt: tx.now });
    if (!listed) return undefined;
    await saveListedInvitations(tx, account, 'out', listed);
    await closeUnlistedInvitations(
      tx,
      account,
      listed.map(({ id }) => id),
    );
    return undefined;
  };
}
