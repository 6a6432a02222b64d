import type { Generated } from 'kysely';
import type { ActionOptions, ActionStatus, ActionType } from '../../actions/action.js';
import type { SentAs } from '../../actions/inmail.js';
import type { Problem } from '../../errors.js';
import type { Json, Listed, OptionalJson, Owned } from '../../store/columns.js';
import type { InboxSection, Listing, Mark } from '../inbox.js';
import type { Attachment, Direction, InvitationState, MessageForm, Reaction } from '../messaging.js';

export interface MessagingTables {
  inboxes: {
    accountId: string;
    jobId: string;
    polledAt: Date | null;
    /** The newest message, sent or received, that was under an hour old when it was stored. */
    lastMessageAt: Date | null;
    /** Only for a sandbox account that polls quickly: when it last had a reason to. */
    stirredAt: Date | null;
    syncToken: string | null;
    /** The newest activity at the first poll, by LinkedIn's clock. Nothing up to it is news. */
    baselineAt: Date | null;
    newestAt: Date | null;
    listings: OptionalJson<Listing[]>;
    listingsRetryAt: Date | null;
    /** A section has none until its silent first poll. */
    marks: OptionalJson<Partial<Record<InboxSection, Mark>>>;
    errors: OptionalJson<Partial<Record<InboxSection, string>>>;
  };
  conversations: Owned & {
    accountId: string;
    threadId: string;
    title: string | null;
    isGroup: boolean;
    /** Someone in this group was erased, and is no longer among its participants. */
    hasErased: Generated<boolean>;
    inmail: boolean;
    sponsored: boolean;
    archived: boolean;
    canReply: boolean;
    unreadCount: number;
    lastActivityAt: Date;
    /** Counted and not flagged, so that a change during a read is not taken as read. */
    changes: number;
    changesRead: Generated<number>;
    syncToken: string | null;
    /** The newest message that a read of the thread has given. */
    readThrough: Date | null;
    /** Messages from here back, as far as `historyDownTo` or the start, are still to be read. */
    historyFrom: Date | null;
    historyDownTo: Date | null;
    pagesJobId: string | null;
    pagesRead: Generated<number>;
    retryAt: Date | null;
    /** Messages up to this time need no answer, says the owner. */
    dismissedThrough: Date | null;
  };
  savedReplies: Owned & { name: string; text: string };
  participants: { conversationId: string; personId: string };
  messages: Omit<Owned, 'createdAt'> & {
    conversationId: string;
    /** Null for one known only from the data archive. */
    linkedinId: string | null;
    direction: Direction;
    senderId: string | null;
    sentAt: Date;
    text: string;
    subject: string | null;
    form: MessageForm;
    sponsored: boolean;
    originToken: string | null;
    attachments: Json<Attachment[]>;
    reactions: Json<Reaction[]>;
    seenAt: Date | null;
    /** An away message, and the last day that it names. */
    automatic: boolean;
    awayThrough: string | null;
    /** When someone else's reaction to it was first seen. */
    reactedAt: Date | null;
    searchText: string;
  };
  /** The latest one in each direction between an account and a person. */
  invitations: Listed & {
    accountId: string;
    personId: string;
    direction: Direction;
    linkedinId: string | null;
    state: InvitationState;
    note: string | null;
    sentAt: Date;
    settledAt: Date | null;
    /** LinkedIn's list has shown it, so its absence there is no mere delay. */
    wasListed: Generated<boolean>;
  };
  actions: Owned & {
    accountId: string;
    jobId: string;
    type: ActionType;
    status: ActionStatus;
    personId: string | null;
    conversationId: string | null;
    text: string | null;
    options: Json<ActionOptions>;
    stepId: string | null;
    variant: string | null;
    /** Of the variant's template, by which its results are told from those of a later text with the same name. */
    variantDigest: string | null;
    /** The names of the keys that asked for it, and that approved or rejected it. */
    createdBy: string | null;
    decidedBy: string | null;
    /** The key that asked for it, by which a repeated request is recognised. Null for a campaign's. */
    keyId: string | null;
    originToken: string;
    /** Requests that may have taken effect. A clearly refused one does not count. */
    sends: Generated<number>;
    firstSentAt: Date | null;
    /** For an InMail that may have left. */
    sentAs: SentAs | null;
    /** Only a message later than this can be the one that was sent. */
    laterThan: Date | null;
    /** For each look since the last send, whether LinkedIn could be read. */
    looks: Generated<boolean[]>;
    /** The last send or look. */
    lookedAt: Date | null;
    result: OptionalJson<Record<string, unknown> | null>;
    error: OptionalJson<Problem | null>;
    endedAt: Date | null;
    /** When the owner gave up a message that had failed, which takes it out of its conversation. */
    dismissedAt: Date | null;
  };
}
