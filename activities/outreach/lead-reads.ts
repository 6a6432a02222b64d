import { getInbox } from '../../core/inbox/store/inboxes.js';
import type { LeadState } from '../../core/outreach/lead-state.js';
import type { Lead } from '../../core/outreach/store/leads.js';
import { saveLead } from '../../core/outreach/store/leads.js';
import type { Profile } from '../../core/people/person.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { getPerson } from '../../core/people/store/people.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { SECTIONS } from '../inbox/sections.js';
import type { GatedStep, GatedWork } from '../jobs/step.js';
import { STALE } from '../jobs/step.js';
import { requireProfile } from '../people/read-profile.js';
import type { At } from './lead.js';
import { leadTransactions, lockAt } from './lead.js';
import type { LeadContext } from './lead-guard.js';
import { lockLead } from './lead-guard.js';

/** `keep` stores what was read. The lead is then checked again, since that may have shown them to be someone else's lead, or banned. */
function readingForLead(
  workOf: (context: LeadContext) => Promise<{
    turn: GatedWork<never>['turn'];
    read(linkedin: LinkedIn): Promise<(context: LeadContext) => Promise<void>>;
  }>,
): GatedStep<At, LeadState> {
  return async (locked, input) => {
    const standing = await lockAt(locked, input);
    if (standing === STALE) return STALE;
    const { turn, read } = await workOf(standing);
    const work: GatedWork<LeadState> = {
      turn,
      tries: 30,
      async perform(linkedin) {
        const keep = await read(linkedin);
        return async (current) => {
          const context = await lockLead(current);
          if (context) await keep(context);
          return leadTransactions.readLead(current, input);
        };
      },
    };
    return work;
  };
}

function readingProfile(
  purpose: string,
  change: (lead: Lead, profile: Profile) => Partial<Lead>,
): GatedStep<At, LeadState> {
  return readingForLead(async ({ tx, job, settings, lead }) => {
    const person = await getPerson(tx.db, lead.personId);
    return {
      turn: { kind: 'profile', key: `${job.id}:${purpose}`, campaign: settings.pace },
      async read(linkedin) {
        const read = await requireProfile(linkedin, person, {});
        return async (context) => {
          await saveProfile(context.tx, context.account, read, context.lead.personId);
          await saveLead(context.tx, { ...context.lead, ...change(context.lead, read.profile) });
        };
      },
    };
  });
}

export const leadReads = {
  /** Before anything is written: it tells who they really are, how the sender stands to them, and where they work. */
  readLeadProfile: readingProfile('profile', () => ({ profileRead: true })),

  /** For an invitation that has left the sent list: their profile tells whether it was accepted, is gone, or is pending after all. */
  checkInvitation: readingProfile('invitation', (_lead, { degree, invitationPending }) =>
    degree === 1 || invitationPending ? {} : { invitation: 'withdrawn' },
  ),

  /** Reads the sender's newest connections, as a poll would. */
  checkAcceptance: readingForLead(async ({ tx, account }) => {
    const inbox = await getInbox(tx.db, account.id);
    return { turn: 'unpaced', read: (linkedin) => SECTIONS.connections(linkedin, inbox) };
  }),
};
