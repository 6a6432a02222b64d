import type { Problem } from '../errors.js';
import type { Turn } from '../pacing/rhythm.js';
import { DAY, MINUTE } from '../time.js';

/** Each thing that an account can do, and the budget that it spends. */
export const BUDGET_OF = {
  send: 'message',
  connect: 'invitation',
  withdraw: 'other',
  accept: 'other',
  ignore: 'other',
  read: 'other',
  visit: 'profile',
  follow: 'engagement',
  like: 'engagement',
  comment: 'engagement',
  post: 'engagement',
} as const satisfies Record<string, Turn['kind']>;

export type ActionType = keyof typeof BUDGET_OF;
export const ACTION_TYPES = Object.keys(BUDGET_OF) as ActionType[];

/**
 * `sending`: the request may have left. `verifying`: its response was unclear, so LinkedIn is being read.
 * `unconfirmed`: it may have arrived, so only the owner sends it again.
 * `skipped`: there was no need, or no right, to send.
 */
export const ACTION_STATUSES = [
  'awaiting_approval',
  'queued',
  'sending',
  'verifying',
  'unconfirmed',
  'completed',
  'skipped',
  'failed',
  'cancelled',
] as const;
export type ActionStatus = (typeof ACTION_STATUSES)[number];

/** What the owner can say of an `unconfirmed` action. */
export const SETTLEMENTS = ['sent', 'not_sent', 'retry'] as const;
export type Settlement = (typeof SETTLEMENTS)[number];

export const REACTIONS = ['LIKE', 'PRAISE', 'EMPATHY', 'INTEREST', 'APPRECIATION', 'ENTERTAINMENT'] as const;

/** What an action was made to say. Its texts are digests, so it holds nothing that an erasure must find. */
export interface Draft {
  text: string | null;
  subject: string | null;
  attachmentIds: string[];
}

export interface ActionOptions {
  /** The member that the URL must turn out to be. */
  memberId?: string;
  invitationId?: string;
  /** Set on the withdrawal of an invitation whose lead has ended. */
  leadId?: string;
  postUrn?: string;
  /** Whom the post's URL names: a member or a company. */
  authorSlug?: string;
  /** Set once the post's author has been looked for, and is no member who can be told. */
  author?: { name?: string | null; slug?: string | null; id?: string | null };
  reaction?: (typeof REACTIONS)[number];
  visibility?: 'ANYONE' | 'CONNECTIONS_ONLY';
  /** Set on the owner's own invitation. A campaign's goes by its step. */
  onNoteLimit?: 'fail' | 'hold' | 'send_without_note';
  /** Set on a message that may go as an InMail. A campaign's credits are in its settings. */
  inmail?: { subject: string | null; maxCredits?: number };
  attachmentIds?: string[];
  /** The owner has approved it. That holds for as long as its step and its lead still give its draft. */
  settledText?: boolean;
  /** Set once the action's text may differ from its draft. Read it with `draftOf`. */
  draft?: Partial<Draft>;
  /** Set on one that replaces a draft whose conversation went on: the last message that made it so. */
  afterMessageSeq?: number;
  /** Set when LinkedIn refuses it for the time being. */
  hold?: { reason: 'reinvite_lockout'; until: number };
}

export function hasNotLeft({ status }: { status: ActionStatus }): boolean {
  return status === 'queued' || status === 'awaiting_approval';
}

/** What reaches a person, and so obeys the do-not-contact list. */
export function isContact(type: ActionType): boolean {
  return !['withdraw', 'ignore', 'read', 'post'].includes(type);
}

export const MOST_SENDS = 3;
export const REINVITE_LOCKOUT_MS = 21 * DAY;

/** Four looks, which span the whole confirmation time from the first to the last. */
const SHARE_BEFORE_LOOK = [0, 1 / 15, 4 / 15, 10 / 15];
const FIRST_LOOK_MS = 2000;
const READABLE_LOOKS_NEEDED = 3;

export function waitBeforeLook(looksDone: number, confirmMinutes: number): number {
  return looksDone === 0
    ? FIRST_LOOK_MS
    : Math.ceil((SHARE_BEFORE_LOOK[looksDone] ?? 0) * confirmMinutes * MINUTE);
}

/** What follows the looks so far, none of which found the write. Each is true if LinkedIn could be read. */
export function afterLooks(readable: readonly boolean[]): 'look_again' | 'absent' | 'unknown' {
  if (readable.length < SHARE_BEFORE_LOOK.length) return 'look_again';
  return readable.at(-1) && readable.filter(Boolean).length >= READABLE_LOOKS_NEEDED ? 'absent' : 'unknown';
}

export const LONGEST_TEXT = { send: 8000, inmail: 1900, subject: 200, comment: 1250, post: 3000 } as const;

export function longestNote({ premium }: { premium: boolean }): number {
  return premium ? 300 : 200;
}

export function longestText(
  { type, options }: { type: ActionType; options: ActionOptions },
  account: { premium: boolean },
): number {
  if (options.inmail) return LONGEST_TEXT.inmail;
  const limits: Partial<Record<ActionType, number>> = { ...LONGEST_TEXT, connect: longestNote(account) };
  return limits[type] ?? 0;
}

export function isInDoubt({ status }: { status: ActionStatus }): boolean {
  return status === 'sending' || status === 'verifying';
}

/** What a workflow knows of an action: no text and no name. */
export interface ActionState {
  id: string;
  type: ActionType;
  status: ActionStatus;
  hasEnded: boolean;
  /** Null for the owner's own, and for the withdrawal of an overdue invitation. */
  stepId: string | null;
  /** What must be found out to tell whether it may be done: who wrote the post, who a recipient is, whom a ban means. */
  isAuthorUnknown: boolean;
  isUnidentified: boolean;
  hasUnresolvedBan: boolean;
  /** For an invitation: whether the pending ones, those sent by hand too, have gone a day without being counted. */
  isPendingCountStale: boolean;
  sends: number;
  /** For each look since the last send, whether LinkedIn could be read. */
  looks: boolean[];
  error: Pick<Problem, 'code' | 'message'> | null;
}

/**
 * Whether Andante may repeat a write in doubt by itself. LinkedIn can take a write and show it at any later time, so no number
 * of looks proves that it was lost. Only what does no harm twice is repeated: LinkedIn refuses a second invitation, for example.
 */
export function maySendAgain({ type, looks }: Pick<ActionState, 'type' | 'looks'>): boolean {
  if (type === 'follow' || type === 'read') return true;
  return ['connect', 'withdraw', 'accept', 'ignore'].includes(type) && afterLooks(looks) === 'absent';
}
