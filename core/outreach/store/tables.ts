import type { Generated } from 'kysely';
import type { LeadFacts } from '../../lists/lead.js';
import type { ResolvedCompany } from '../../people/company-bans.js';
import type { Json, OptionalJson, Owned } from '../../store/columns.js';
import type { LeadReason, LeadStatus, TimelineEntry } from '../outreach.js';
import type { Passed } from '../sequence.js';
import type { Rewrites } from '../texts/rewrites.js';

export interface OutreachTables {
  doNotContact: Owned & {
    personId: string | null;
    company: string | null;
    companyKey: string | null;
    note: string | null;
    /** Until LinkedIn has told which company or member it is, it could miss someone. */
    needsLookup: Generated<boolean>;
    /** Whether `company` is a list of companies, if the tenant's people showed that. */
    isList: boolean | null;
    resolvedTo: OptionalJson<ResolvedCompany | null>;
  };
  outreaches: {
    jobId: string;
    /** The list is the campaign's queue: nothing is copied from it until a lead is admitted. */
    listId: string;
    /** Empty once the last has been deleted. The campaign then begins no lead, and its job is a former sender's. */
    senderIds: string[];
    /** They get no new lead, and finish those that they have approached. */
    formerSenderIds: Generated<string[]>;
    admitted: Generated<number>;
    admittedThrough: Generated<number>;
    /** Only later invitations count towards the acceptance floor, so a resumed campaign gets a fresh chance. */
    judgedFrom: Date;
    forecastAt: Date | null;
    /** InMail credits. Counted here, since an erasure or a deleted sender takes actions away. */
    creditsSpent: Generated<number>;
    /** By sender: the list's size when its connections were last read for this campaign. */
    connectionsRead: OptionalJson<Record<string, number>>;
  };
  /** That a campaign which goes by company approached someone there, who has since been erased. */
  erasedColleagues: { id: string; campaignId: string; companyKeys: string[]; repliedAt: Date | null };
  /** A lead that a campaign has taken from its list. */
  campaignLeads: Omit<Owned, 'tenantId'> & {
    campaignId: string;
    personId: string;
    /** Null for one that was skipped before it got a sender. */
    accountId: string | null;
    jobId: string | null;
    status: LeadStatus;
    reason: LeadReason | null;
    message: string | null;
    /** Whether its workflow is known to run. */
    started: Generated<boolean>;
    /** Whether it takes up its sender's room for new leads. */
    atGate: boolean;
    profileRead: Generated<boolean>;
    /** What its row of the list said. */
    facts: Json<LeadFacts>;
    rowSeq: number;
    /** Null once it is past the last step. */
    stepId: string | null;
    /** When it last had a step or came to the end of a wait. Its next wait counts from here. */
    stepSince: Date;
    passed: OptionalJson<Passed>;
    rewrites: OptionalJson<Rewrites>;
    /** While it is held for a missing value: the variables that have none. */
    lacks: Generated<string[]>;
    /** Of where they work. Kept from the first write on, and only in a campaign that goes by company. */
    companyKeys: string[] | null;
    actionId: string | null;
    /** Of its first write that may have reached the person. */
    contactedAt: Date | null;
    invitedAt: Date | null;
    /** `found`: one was pending already, so it is not the campaign's to withdraw. */
    invitation: 'sent' | 'found' | 'withdrawn' | null;
    acceptedAt: Date | null;
    repliedAt: Date | null;
    /** When their outcome first became `interested` or `meeting` after this campaign had approached them. */
    interestedAt: Date | null;
    /** When the owner last let it go on. An away message or a reaction from before that holds it no longer. */
    lookedAt: Date | null;
    /** When the owner brought it back. What the owner wrote or a colleague replied before that stops it no longer. */
    resumedAt: Date | null;
    /** The time of the last reply that the owner has chosen to go on after. */
    repliesSeenThrough: Date | null;
    timeline: OptionalJson<TimelineEntry[]>;
    endedAt: Date | null;
  };
}
