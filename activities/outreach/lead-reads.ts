import { getInbox } from '../../core/inbox/store/inboxes.js';
import type { StepResult } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import { isInvited, type LeadState } from '../../core/outreach/lead-state.js';
import { ticketOf } from '../../core/outreach/lead-ticket.js';
import type { Lead } from '../../core/outreach/store/leads.js';
import { saveLead } from '../../core/outreach/store/leads.js';
import type { Profile } from '../../core/people/person.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { getPerson } from '../../core/people/store/people.js';
import { optional } from '../../linkedin/strategies.js';
import { SECTIONS } from '../inbox/sections.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan, Recorder } from '../jobs/step.js';
import { requireProfile } from '../people/read-profile.js';
import type { At } from './lead.js';
import { lockAt, readLead } from './lead.js';
import type { LeadContext } from './lead-guard.js';
import { lockLead } from './lead-guard.js';

/** With the growing delays between them, these take about a day. */
const TRIES = 30;

/** Stores what was read, and then checks the lead again, since the read may have shown them to be someone else's lead, or banned. */
async function recordRead(
  locked: Locked,
  input: At,
  keep: (context: LeadContext) => Promise<void>,
): Promise<StepResult<LeadState>> {
  const context = await lockLead(locked);
  if (context) await keep(context);
  return readLead(locked, input);
}

async function planProfileRead(
  locked: Locked,
  input: At,
  purpose: string,
  changeFor: (profile: Profile) => Partial<Lead>,
): Promise<Plan<LeadState>> {
  const context = await lockAt(locked, input);
  if (!context) return STALE;
  const person = await getPerson(context.tx.db, context.lead.personId);
  return {
    kind: 'paced',
    turn: { kind: 'profile', key: `${context.job.id}:${purpose}`, campaign: context.settings.pace },
    ticket: ticketOf(context.settings, context.lead),
    tries: TRIES,
    async perform(linkedin, { store: { db } }): Promise<Recorder<LeadState>> {
      const read = await requireProfile(linkedin, person, {});
      // A profile shows that they have accepted, and only the list of connections says when.
      const keepConnections =
        read.profile.degree === 1 && isInvited(context.lead)
          ? await optional(SECTIONS.connections(linkedin, await getInbox(db, context.account.id), { db }))
          : null;
      return (current) =>
        recordRead(current, input, async ({ tx, account, lead }) => {
          await keepConnections?.({ tx, account });
          await saveProfile(tx, account, read, lead.personId);
          await saveLead(tx, { ...lead, ...changeFor(read.profile) });
        });
    },
  };
}

/** Comes before anything is written. It tells who they really are, whether the sender is connected to them, and where they work. */
export function readLeadProfile(locked: Locked, input: At): Promise<Plan<LeadState>> {
  return planProfileRead(locked, input, 'profile', () => ({ profileRead: true }));
}

/** For an invitation that has left the sent list: their profile tells whether it was accepted, is gone, or is pending after all. */
export function checkInvitation(locked: Locked, input: At): Promise<Plan<LeadState>> {
  return planProfileRead(locked, input, 'invitation', ({ degree, invitationPending }) =>
    degree === 1 || invitationPending ? {} : { invitation: 'withdrawn' },
  );
}

/** Reads the sender's newest connections, as a poll would. */
export async function checkAcceptance(locked: Locked, input: At): Promise<Plan<LeadState>> {
  if (!(await lockAt(locked, input))) return STALE;
  const inbox = await getInbox(locked.tx.db, locked.account.id);
  return {
    kind: 'unpaced',
    tries: TRIES,
    async perform(linkedin, { store }): Promise<Recorder<LeadState>> {
      const keep = await SECTIONS.connections(linkedin, inbox, { db: store.db });
      return (current) => recordRead(current, input, keep);
    },
  };
}
