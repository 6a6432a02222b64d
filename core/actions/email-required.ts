import { findInvitation } from '../people/store/invitations.js';
import { findProfile } from '../people/store/profiles.js';
import type { Tx } from '../store/store.js';
import { DAY } from '../time.js';
import type { Action } from './store/actions.js';

/** A member can change the setting, so an older profile is read again before an invitation is skipped because of it. */
const TRUSTED_FOR_MS = DAY;

/** Whether LinkedIn would ask for the recipient's email address before it accepts this invitation. */
export async function needsEmail({ db, now }: Tx, action: Action): Promise<'yes' | 'no' | 'read_again'> {
  const { type, sends, personId, accountId } = action;
  if (type !== 'connect' || sends > 0 || !personId) return 'no';
  const stored = await findProfile(db, personId);
  if (!stored?.profile.emailRequired || stored.profile.invitationPending) return 'no';
  // Accepting their own invitation needs no email address.
  const theirs = await findInvitation(db, { accountId, personId, direction: 'in' });
  if (theirs?.state === 'pending') return 'no';
  return now.getTime() - stored.readAt.getTime() < TRUSTED_FOR_MS ? 'yes' : 'read_again';
}
