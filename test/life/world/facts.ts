import type { Account, Company, Member, Person, Tenant } from './cast.js';
import type { Wording } from './texts.js';

/** What is left out is no limit. */
export interface Pace {
  invitations?: number;
  invitationsAWeek?: number;
  pending?: number;
  messages?: number;
  engagements?: number;
  /** Between two campaign writes. */
  gapSeconds?: number;
  /** After any request that takes a turn. */
  readGapSeconds?: number;
  /** Its working hours are on another day. */
  closed?: boolean;
}

export type ActionType =
  | 'send'
  | 'connect'
  | 'visit'
  | 'follow'
  | 'like'
  | 'comment'
  | 'post'
  | 'accept'
  | 'ignore'
  | 'withdraw'
  | 'read';

export type Command = 'pause' | 'resume' | 'cancel';

/** What Andante was told and took. A restore undoes all that came after its backup. */
interface Told {
  /** `isNew` unless it renews an account's cookies. */
  connected: { account: Account; isNew: boolean };
  paced: { account: Account; pace: Pace };
  rested: { account: Account; how: 'pause' | 'dayOff' };
  backAtWork: { account: Account };
  deleted: { account: Account };
  /** Andante has seen all messages that the account had when this was asked. */
  shown: { account: Account };
  importedInvitation: { person: Person };
  listed: { list: string; tenant: Tenant; people: Person[] };
  /** The topic in the person's only row. */
  corrected: { list: string; person: Person };
  /** The person's only row was removed. */
  unlisted: { list: string; person: Person };
  /** A crawl or a search, which may put these people into its list. */
  feed: { id: string; list: string; account: Account; people: Person[] };
  /** An agent resumed or changed a feed that had yet to list these people. */
  agentFed: { id: string; list: string; people: Person[] };
  /** `fills` is the list of a crawl. A watch fills none that a campaign takes. */
  scheduled: { id: string; account: Account; fills: string | undefined; firstRun: string };
  unscheduled: { id: string };
  campaign: Wording & {
    id: string;
    list: string;
    tenant: Tenant;
    senders: Account[];
    approval: boolean | 'all';
    hasCooldown: boolean;
    forgetsOldReplies: boolean;
    keepOpen: boolean;
  };
  edited: { id: string; version: number; isRearranged: boolean };
  sendersChanged: { id: string; senders: Account[] };
  /** Until it has been approached, the person may have another lead under another id. */
  leadPaused: { id: string; person: Person; isApproached: boolean };
  leadResumed: { id: string; person: Person; afterReply?: true };
  controlled: { id: string; command: Command };
  stopped: { id: string; person: Person; form: string };
  retried: { id: string; person: Person };
  marked: { person: Person; outcome: string | null; byAgent: boolean };
  banned: { target: Person | Company; form: string };
  unbanned: { target: Person | Company };
  erased: { person: Person; form: string; couldAsk: boolean };
  /** A direct action. It is noted when asked, and `endedAt` once its answer says that it has ended. */
  order: {
    tag: string;
    account: Account;
    action: ActionType;
    people: Person[];
    isInMail?: true;
    /** For a scheduled message. */
    later?: { sendAt: number; evenIfTheyWrite: boolean };
    byAgent: boolean;
    id?: string;
    endedAt?: number;
  };
  /** Of one action, as the owner last saw or amended it. `id` is its campaign's, or else its own. */
  approved: { id: string; person: Person | undefined; action: ActionType; text: string | null };
  /** The owner approved an agent's answer in a conversation, by a list that they had read by `seenAt`. */
  approvedAnswer: { id: string; seenAt: number };
  approvedAll: { id: string };
  held: { tenant: Tenant };
  released: { tenant: Tenant };
}

/** What happened outside Andante. */
interface Happened {
  wrote: { member: Member; person: Person; isGroup: boolean; isOld: boolean };
  byHand: { member: Member; person: Person; what: 'message' | 'invitation' };
  invitedOwner: { member: Member; person: Person };
  hired: { person: Person; company: Company };
  signedOut: { member: Member };
  fault: { member: Member };
  backedUp: object;
  restored: object;
}

export const OUTSIDE: ReadonlySet<string> = new Set<keyof Happened>([
  'wrote',
  'byHand',
  'invitedOwner',
  'hired',
  'signedOut',
  'fault',
  'backedUp',
  'restored',
]);

export type Facts = Told & Happened;

/** A thing took effect somewhere in this span. So a permission counts from its start, and a "no" from its end. */
export interface Span {
  asked: number;
  answered: number;
}

export type Fact<Type extends keyof Facts = keyof Facts> = Facts[Type] & Span & { type: Type };
