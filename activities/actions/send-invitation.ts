import { restAccount } from '../../core/accounts/sessions.js';
import { REINVITE_LOCKOUT_MS } from '../../core/actions/action.js';
import { needsEmail } from '../../core/actions/email-required.js';
import type { ActionEnding } from '../../core/actions/outcomes.js';
import type { Action } from '../../core/actions/store/actions.js';
import { updateAction } from '../../core/actions/store/actions.js';
import { draftOf } from '../../core/actions/words.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import type { Invitation } from '../../core/inbox/messaging.js';
import { getInbox } from '../../core/inbox/store/inboxes.js';
import { endNoteLimit, NOTE_LIMIT_MS, onNoteLimitOf } from '../../core/outreach/note-limit.js';
import { isListedAsInviter } from '../../core/outreach/store/contacts.js';
import { refundSpend } from '../../core/pacing/refund.js';
import { savePendingInvitations, settleInvitation } from '../../core/people/invitations.js';
import { saveListedInvitations } from '../../core/people/listed-invitations.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { findInvitation } from '../../core/people/store/invitations.js';
import { findProfile, findRelationship, saveDegrees } from '../../core/people/store/profiles.js';
import type { Db } from '../../core/store/database.js';
import { DAY, HOUR } from '../../core/time.js';
import { optional } from '../../linkedin/strategies.js';
import { spendIfLeft } from '../jobs/extra-spend.js';
import { withLockedAccount } from '../jobs/lock.js';
import {
  type ActionContext,
  type ActionHandler,
  type Attempt,
  type Outcome,
  recipientOf,
} from './handler.js';
import { readInvitations } from './invitation-lists.js';

const SENDER_LIMITS = [
  'FUSE_LIMIT_EXCEEDED',
  'MAX_INVITATION_SENT',
  'CANT_INVITE_CONNECTION_LIMIT_REACHED',
  'PRIMARY_HANDLE_NOT_CONFIRMED',
];
/** LinkedIn's restriction usually lasts this long, and each refused try may count against the account. */
const SENDER_LIMIT_MS = 7 * DAY;

const ending = (
  status: 'skipped' | 'failed',
  ...problem: ConstructorParameters<typeof AndanteError>
): ActionEnding => ({ status, error: new AndanteError(...problem).toProblem() });
const ALREADY_PENDING = ending(
  'skipped',
  'already_pending',
  'An invitation to them is already pending, so none was sent.',
  'Wait for them to respond, or withdraw it.',
);
const ALREADY_CONNECTED = ending(
  'skipped',
  'already_connected',
  'They are already a connection, so no invitation was sent.',
  forPrograms('Write to them with POST /api/send.', 'Send them a message instead.'),
);
const THEIRS_IS_GONE = ending(
  'skipped',
  'not_connected',
  'Their invitation is no longer pending, so there was none to accept.',
  'Invite them yourself if you still want to connect.',
);
const EMAIL_REQUIRED = ending(
  'skipped',
  'email_required',
  'LinkedIn asks for their email address before it accepts an invitation, so none was sent.',
  'Invite them on LinkedIn yourself if you know their email address, or send an InMail.',
);
const NO_NOTES_LEFT = ending(
  'failed',
  'note_limit',
  "The account has used up LinkedIn's allowance of invitation notes.",
  'Invite without a note, or set onNoteLimit to "hold" to wait for more.',
);
const LOCKED_OUT = ending(
  'failed',
  'linkedin_refused',
  'LinkedIn does not allow a new invitation to them yet. One is pending, or was withdrawn in the last three weeks.',
  'Try again later.',
);

const toThem = ({ action }: ActionContext): { personId: string; direction: 'out' } => ({
  personId: action.personId ?? '',
  direction: 'out',
});

/** One that is in the list is this action's own only if the action may have sent it. */
function listed(invitation: Invitation): Outcome {
  return async ({ tx, account, action }) => {
    await saveListedInvitations(tx, account, 'out', [invitation]);
    const isOwn =
      action.sends > 0 && (invitation.sentAt ?? Infinity) > (action.firstSentAt?.getTime() ?? 0) - HOUR;
    if (!isOwn) return ALREADY_PENDING;
    const at = invitation.sentAt === null ? undefined : new Date(invitation.sentAt);
    return { status: 'completed', at, result: { invitationId: invitation.id } };
  };
}

async function findListed(attempt: Attempt, since: number): Promise<Outcome | null> {
  const isTheirs = ({ person }: Invitation): boolean => person.memberId === attempt.person?.memberId;
  const invitation = (
    await readInvitations(attempt, 'out', (one) => isTheirs(one) || (one.sentAt ?? Infinity) < since)
  ).find(isTheirs);
  return invitation ? listed(invitation) : null;
}

const holdForLockout: Outcome = async ({ tx, action }) => {
  const hold = { reason: 'reinvite_lockout', until: tx.now.getTime() + REINVITE_LOCKOUT_MS };
  await updateAction(tx, action, { options: JSON.stringify({ ...action.options, hold }) });
  return undefined;
};

/** The limit is the account's, so one refusal makes all the invitations wait that keep their note. */
const onNoteLimit: Outcome = async ({ tx, job, account, action }) => {
  await restAccount(tx, account, 'note', NOTE_LIMIT_MS);
  const choice = await onNoteLimitOf(tx.db, job, action);
  if (choice === 'hold') return undefined;
  if (choice === 'fail') return NO_NOTES_LEFT;
  await updateAction(tx, action, {
    text: null,
    variant: null,
    options: JSON.stringify({ ...action.options, draft: draftOf(action) }),
  });
  return undefined;
};

async function hasInvitedOwner(db: Db, { accountId, personId }: Action): Promise<boolean> {
  return (
    (await findInvitation(db, { accountId, personId: personId ?? '', direction: 'in' }))?.state === 'pending'
  );
}

/** A campaign that is there to accept invitations must not invite someone who has withdrawn theirs, or whom the owner has ignored. */
async function hasNothingToAccept({
  tx: { db },
  job: { campaignId },
  action,
}: ActionContext): Promise<boolean> {
  if (!campaignId || action.sends > 0) return false;
  return (
    (await isListedAsInviter(db, campaignId, action.personId ?? '')) && !(await hasInvitedOwner(db, action))
  );
}

/** Their own invitation: the stored one, or one that has come since the last poll. */
async function findTheirs(attempt: Attempt, isStored: boolean): Promise<Invitation | undefined> {
  const isTheirs = ({ person }: Invitation): boolean => person.memberId === attempt.person?.memberId;
  const { marks } = await getInbox(attempt.store.db, attempt.account.id);
  const isEnough = (one: Invitation): boolean =>
    isTheirs(one) || (!isStored && (one.sentAt ?? 0) <= (marks.invitations?.at ?? 0));
  const listing = readInvitations(attempt, 'in', isEnough);
  return (await (isStored ? listing : optional(listing, ['unexpected'])))?.find(isTheirs);
}

/** When they connected, if they are among the newest connections. */
async function findNewConnection({ linkedin, person }: Attempt): Promise<Date | undefined> {
  const { connections } = await linkedin.connections({ start: 0, count: 100 });
  const connection = connections.find(({ memberId }) => memberId === person?.memberId);
  return connection && new Date(connection.connectedAt);
}

/** They have connected since their profile was read, which LinkedIn's refusal does not say. */
const foundConnected: Outcome = async (context) => {
  const { tx, account, action } = context;
  await saveDegrees(tx, account, new Map([[toThem(context).personId, 1]]));
  return action.sends > 0 ? { status: 'completed' } : ALREADY_CONNECTED;
};

/** No code is known for this rejection, so only their profile can explain it. A direct call may not have read that. */
async function findEmailRequired(attempt: Attempt): Promise<Outcome | undefined> {
  const { linkedin, store, account, action } = attempt;
  const person = recipientOf(attempt);
  const readAt = (await findProfile(store.db, person.id))?.readAt;
  if (readAt && readAt >= attempt.beganAt) return undefined;
  const job = { id: action.jobId, tenantId: account.tenantId };
  if (!(await spendIfLeft({ store, job }, 'profile', `rejected:${action.id}`))) return undefined;
  const read = await optional(linkedin.profile(person));
  if (!read?.profile.emailRequired) return undefined;
  return async (context) => {
    await saveProfile(context.tx, context.account, read, person.id);
    return EMAIL_REQUIRED;
  };
}

const acceptedTheirs: Outcome = async (context) => {
  const { tx, account, action } = context;
  const { personId } = toThem(context);
  await settleInvitation(tx, account, { personId, direction: 'in' }, 'accepted');
  await saveDegrees(tx, account, new Map([[personId, 1]]));
  await refundSpend(tx, account.id, action.id);
  return { status: 'completed', result: { acceptedTheirs: true } };
};

export const invitationHandler: ActionHandler = {
  budget: async ({ tx, action }) => ((await hasInvitedOwner(tx.db, action)) ? 'other' : undefined),

  async objection(context) {
    const { tx, account, action } = context;
    const invitation = await findInvitation(tx.db, { ...toThem(context), accountId: account.id });
    const isConnected = (await findRelationship(tx.db, account.id, toThem(context).personId))?.degree === 1;
    // After a send that seemed lost, either is that send showing at last.
    if (action.sends > 0 && (isConnected || invitation?.state === 'pending'))
      return { kind: 'end', ending: { status: 'completed' } };
    if (isConnected) return { kind: 'end', ending: ALREADY_CONNECTED };
    if (invitation?.state === 'pending') return { kind: 'end', ending: ALREADY_PENDING };
    if (await hasNothingToAccept(context)) return { kind: 'end', ending: THEIRS_IS_GONE };
    if ((await needsEmail(tx, action)) === 'yes') return { kind: 'end', ending: EMAIL_REQUIRED };
    const until =
      invitation?.state === 'withdrawn' ? (invitation.settledAt?.getTime() ?? 0) + REINVITE_LOCKOUT_MS : 0;
    if (until > tx.now.getTime()) return { kind: 'wait', hold: { reason: 'reinvite_lockout', until } };
    const notesAt = account.rests.note ?? 0;
    const lacksNote = action.text !== null && notesAt > tx.now.getTime();
    return lacksNote && (await onNoteLimitOf(tx.db, context.job, action)) === 'hold'
      ? { kind: 'wait', hold: { reason: 'note_limit', until: notesAt } }
      : undefined;
  },

  async perform(attempt, commit) {
    const { linkedin, account, action } = attempt;
    const pending = await optional(findListed(attempt, account.sentInvitationsReadAt?.getTime() ?? 0));
    if (pending) return pending;
    const theirs = await findTheirs(attempt, attempt.spends === 'other');
    if (theirs) {
      await withLockedAccount(attempt.store, account.id, (locked) =>
        saveListedInvitations(locked.tx, locked.account, 'in', [theirs]),
      );
      return linkedin.settleInvitation(theirs, 'accept', commit).then(() => acceptedTheirs);
    }
    // Theirs is gone, and one of the owner's own needs a turn that spends the budget.
    if (attempt.spends === 'other')
      return async (context) => {
        await refundSpend(context.tx, account.id, action.id);
        return void (await settleInvitation(
          context.tx,
          context.account,
          { ...toThem(context), direction: 'in' },
          'closed',
        ));
      };

    const linkedinId = await linkedin.sendInvitation(recipientOf(attempt).memberId, action.text, commit);
    // Once the list has shown it, a later list without it proves that it is gone. Any error here only leaves that unproved.
    const wasListed = (await findListed(attempt, attempt.store.clock.now()).catch(() => null)) !== null;
    return async (context) => {
      await savePendingInvitations(context.tx, context.account, [
        { ...toThem(context), linkedinId, wasListed, note: action.text, sentAt: context.tx.now },
      ]);
      if (action.text !== null) endNoteLimit(context.tx, context.account);
      return { status: 'completed', result: { invitationId: linkedinId, withNote: action.text !== null } };
    };
  },

  async refused(attempt, { details: { code = '' } }) {
    if (code === 'CUSTOM_INVITE_LIMIT_REACHED' && attempt.action.text) return onNoteLimit;
    if (SENDER_LIMITS.includes(code))
      return async ({ tx, account }) => {
        await restAccount(tx, account, 'invitation', SENDER_LIMIT_MS);
        return undefined;
      };
    if (code !== 'CANT_RESEND_YET')
      return (await optional(findNewConnection(attempt))) ? foundConnected : findEmailRequired(attempt);
    const pending = await optional(findListed(attempt, 0));
    if (pending) return pending;
    return async (context) => {
      if (context.action.sends > 0) return { status: 'completed' };
      return attempt.cautious && !context.action.options.hold ? holdForLockout(context) : LOCKED_OUT;
    };
  },

  async look(attempt) {
    const pending = await findListed(attempt, (attempt.action.firstSentAt?.getTime() ?? 0) - HOUR);
    if (pending) return pending;
    // One that was accepted at once has already left the list.
    const connectedAt = await findNewConnection(attempt);
    if (!connectedAt) return null;
    return async (context) => {
      const { tx, account, action } = context;
      if (await findInvitation(tx.db, { ...toThem(context), accountId: account.id, direction: 'in' }))
        return acceptedTheirs(context);
      await savePendingInvitations(tx, account, [
        { ...toThem(context), linkedinId: null, note: action.text, sentAt: action.performedAt ?? tx.now },
      ]);
      await settleInvitation(tx, account, toThem(context), 'accepted', connectedAt);
      await saveDegrees(tx, account, new Map([[toThem(context).personId, 1]]));
      return { status: 'completed' };
    };
  },
};
