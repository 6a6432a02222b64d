import { isoTime } from '../time.js';

const EXPLANATIONS = {
  gap: 'Leaving a gap after the last request',
  break: 'Taking a break',
  queue: 'Other work on this account goes first',
  working_hours: 'Outside working hours',
  day_off: 'The account has a day off, or a public holiday',
  account_paused: 'The whole account is paused',
  daily_cap: "The account's daily cap is reached",
  weekly_cap: "The account's weekly cap on invitations is reached",
  pending_cap: 'Too many invitations are pending; withdraw some or wait for answers',
  campaign_limit: "The campaign's own daily limit is reached",
  rate_limited: 'LinkedIn asked this account to slow down, so it rests',
  search_limit: "LinkedIn's monthly search allowance for this account is used up",
  operation_unavailable: 'LinkedIn no longer answers a read that this needs',
  invitation_limit: 'LinkedIn takes no more invitations from this account for now',
  note_limit: "LinkedIn's allowance of invitation notes is used up; remove the note, or wait for more",
  reinvite_lockout: 'LinkedIn allows no new invitation for three weeks after a withdrawal',
  next_poll: 'The inbox is up to date; waiting for the next poll',
  verifying: 'It is unclear whether LinkedIn took the request, so Andante is looking for it',
  unconfirmed: 'A write may have arrived, so only the owner sends it again',
  leads: 'Its leads are under way, each on its own timeline',
  leads_paused: 'Its remaining leads are paused',
  draft: 'A draft, which does nothing until it is started',
  no_leads: 'Waiting for more leads in its list',
  no_sender: 'Its last sender was deleted, so it begins no new lead until it is given another',
  delay: 'Waiting between two steps of the sequence',
  acceptance: 'Waiting for an invitation to be accepted',
  approval: "Waiting for the owner's approval",
  away: 'The lead has sent an away message, so nothing goes out before they are back',
  writes_held: 'All writes are held, on request or because the data was restored from a backup or a copy',
  held: 'A lead is held for its owner',
  low_acceptance: 'Paused itself, because too few invitations are accepted',
  writes_refused: 'Paused itself, because LinkedIn refuses its writes',
  workflow_failing:
    "Its workflow keeps failing, and will be started afresh; the worker's log and the Temporal UI have the error",
  source_erased:
    'A seed of this crawl, or someone that its search or rules named, has been erased; resume it to go on without them',
  retry: 'The last try failed and will be repeated',
  session_expired: 'LinkedIn signed this account out',
  checkpoint: 'LinkedIn wants the owner to confirm something',
  browser_offline: "The owner's browser is offline, and this account's requests go through it",
  paused: 'Paused until it is resumed',
} as const;

/** What a program can do about it, which follows the explanation in `message`. */
const ROUTES: Partial<Record<WaitReason, string>> = {
  account_paused: 'resume it with PATCH /api/accounts/{userId}',
  operation_unavailable: 'see GET /api/operations',
  unconfirmed: 'settle it with POST /api/actions/{id}/settle',
  leads_paused: 'see GET /api/campaigns/{id}/leads?status=paused',
  draft: 'see POST /api/campaigns/{id}/start',
  approval: 'see GET /api/approvals',
  writes_held: 'release them with POST /api/writes/release',
  held: 'see GET /api/campaigns/{id}/leads?status=held',
  session_expired: 'give it new cookies with POST /api/session',
  checkpoint: 'do so in a browser, then POST /api/session',
};

export const HELD_AFTER_RESTORE =
  'All writes are held, because this data was restored from a backup or a copy. Repeat the bans, stops and erasures made since then, and release the writes.';

export type WaitReason = keyof typeof EXPLANATIONS;
export const WAIT_REASONS = Object.keys(EXPLANATIONS) as WaitReason[];

/** Waits that no change to the account can end. */
export const OWN_WAITS: WaitReason[] = [
  'unconfirmed',
  'reinvite_lockout',
  'note_limit',
  'leads',
  'leads_paused',
  'no_leads',
  'no_sender',
  'delay',
  'acceptance',
  'approval',
  'away',
  'held',
  'paused',
];

/** Waits that end only when the owner mends or resumes the account. */
export const ACCOUNT_DOWN: WaitReason[] = [
  'session_expired',
  'checkpoint',
  'browser_offline',
  'account_paused',
];

/** Waits for one budget, beside which work that spends another could go on. */
export const BUDGET_SPENT: WaitReason[] = [
  'daily_cap',
  'weekly_cap',
  'pending_cap',
  'invitation_limit',
  'note_limit',
  'campaign_limit',
];

/** The ordinary pauses of work that is under way. */
export function isBrief({ reason }: { reason: WaitReason }): boolean {
  return ['gap', 'queue', 'break', 'verifying'].includes(reason);
}

/** Worth an event in the history, so that all who wait for it can be listed. */
export function isLong(waiting: { reason: WaitReason }): boolean {
  return !isBrief(waiting) && !['next_poll', 'leads', 'retry'].includes(waiting.reason);
}

/** A reason not to go on yet. With no `until`, the work parks until something wakes it. */
export interface Hold {
  reason: WaitReason;
  until: number | null;
}

/** A hold as users see it. */
export interface Waiting {
  reason: WaitReason;
  until: string | null;
  message: string;
}

export function explain({ reason, until }: Hold): Waiting {
  const message = [EXPLANATIONS[reason], ROUTES[reason]].filter(Boolean).join('; ');
  return { reason, until: until === null ? null : isoTime(until), message };
}

/** Why it waits, for a person: without the route that the usual message names. */
export function causeOf({ reason, message }: Pick<Waiting, 'reason' | 'message'>): string {
  return message === explain({ reason, until: null }).message ? EXPLANATIONS[reason] : message;
}

/** The hold that lasts longest, of those that have not run out. The first of equals wins. */
export function longestHold(holds: readonly Hold[], now: number): Hold | null {
  const end = (hold: Hold): number => hold.until ?? Infinity;
  return holds
    .filter((hold) => end(hold) > now)
    .reduce<Hold | null>((longest, hold) => (longest && end(longest) >= end(hold) ? longest : hold), null);
}
