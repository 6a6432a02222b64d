import type { ChangeType } from './changes.js';

export type WaitClass =
  /** A short wait for the job's turn on its account. */
  | 'turn'
  /** A short wait between two checks of a write that is in doubt. */
  | 'check'
  /** The account is outside its working time. */
  | 'hours'
  /** One budget is spent. Work that needs another budget can go on. */
  | 'budget'
  /** The account can do nothing until its owner fixes or resumes it. */
  | 'account_down'
  /** LinkedIn does not allow it for now. */
  | 'linkedin'
  /** The normal state of a job that is working. */
  | 'routine'
  /** A lead is waiting as its sequence says. */
  | 'sequence'
  /** A campaign lacks leads or a sender. */
  | 'supply'
  /** The owner has to look at something. */
  | 'owner'
  /** The work is paused, or has not been started. */
  | 'stopped'
  /** A campaign has paused itself to protect its account. */
  | 'brake';

/** Whether the wait needs a person, which decides whether `GET /attention` lists its work as stuck. */
export type Attention =
  /** Time, other work, LinkedIn or a lead ends it. */
  | 'itself'
  /** The owner stopped the work on purpose. */
  | 'choice'
  /** Only a person ends it, even if the job names a time at which it will look again. */
  | 'owner'
  /** Time ends it if the wait names one, and otherwise only a person does. */
  | 'owner_unless_timed'
  /** Only a person ends it, and the list already shows the cause, which can exist while no job waits. */
  | 'listed_as_fact';

/**
 * These changes end every wait of a job that they concern. A reply must stop a lead whatever it is waiting for, and a decision
 * can arrive before the job has stored that it waits for one.
 */
const ENDS_ANY_WAIT = [
  'job',
  'action',
  'writes_held',
  'sender',
  'inbox_activity',
  'people',
  'invitations',
  'connection',
  'company_bans',
  'company_replied',
  'list',
  'campaign',
  'lead',
  'lead_progress',
] as const satisfies readonly ChangeType[];

export interface WaitDescription {
  message: string;
  /** What a program can do about it. The API adds this to the message. */
  route?: string;
  /** Where the owner can do something about it in the dashboard. */
  page?: { path: string; label: string };
  class: WaitClass;
  attention: Attention;
  /** Jobs that must otherwise follow this one in its account's queue go ahead while it waits for this. */
  letsOthersPass?: true;
  /** The changes, besides those in `ENDS_ANY_WAIT`, that can end the wait or replace it with another. */
  endedBy: readonly Exclude<ChangeType, (typeof ENDS_ANY_WAIT)[number]>[];
}

/** Every reason for which work waits. Nothing else keeps a list of reasons. */
const WAITS = {
  gap: {
    message: 'Leaving a gap after the last request',
    class: 'turn',
    attention: 'itself',
    endedBy: ['account'],
  },
  break: {
    message: 'Taking a break',
    class: 'turn',
    attention: 'itself',
    endedBy: ['account'],
  },
  queue: {
    message: 'Other work on this account goes first',
    class: 'turn',
    attention: 'itself',
    // A change wakes the jobs that hold a time, and whichever of them asks for its turn signals the next.
    endedBy: [],
  },
  verifying: {
    message: 'It is unclear whether the request reached LinkedIn, so Andante is checking',
    class: 'check',
    attention: 'itself',
    letsOthersPass: true,
    endedBy: ['account'],
  },
  working_hours: {
    message: 'Outside working hours',
    class: 'hours',
    attention: 'owner_unless_timed',
    endedBy: ['account'],
  },
  day_off: {
    message: 'The account has a day off or a public holiday',
    class: 'hours',
    attention: 'itself',
    endedBy: ['account'],
  },
  daily_cap: {
    message: "The account's daily cap is reached",
    class: 'budget',
    attention: 'owner_unless_timed',
    endedBy: ['account', 'budget'],
  },
  weekly_cap: {
    message: "The account's weekly cap on invitations is reached",
    class: 'budget',
    attention: 'owner_unless_timed',
    endedBy: ['account', 'budget'],
  },
  campaign_limit: {
    message: "The campaign's own daily limit is reached",
    class: 'budget',
    attention: 'itself',
    endedBy: ['account', 'budget'],
  },
  reads_reserved: {
    message: "The rest of today's profile reads are reserved for outreach",
    route: 'see GET /api/accounts/{userId}/queue',
    class: 'budget',
    attention: 'itself',
    endedBy: ['account', 'budget'],
  },
  pending_cap: {
    message: 'Too many invitations are pending; withdraw some, or wait until people accept',
    class: 'budget',
    attention: 'owner',
    endedBy: ['account', 'budget', 'pending_invitations'],
  },
  invitation_limit: {
    message: 'LinkedIn is not accepting more invitations from this account for now',
    class: 'budget',
    attention: 'itself',
    endedBy: ['account'],
  },
  note_limit: {
    message:
      "LinkedIn's allowance of invitation notes is used up; remove the note, or wait until the allowance renews",
    class: 'budget',
    attention: 'owner',
    endedBy: ['note_allowance'],
  },
  session_expired: {
    message: 'LinkedIn signed this account out',
    route: 'give it new cookies with POST /api/session',
    page: { path: '/accounts', label: 'Renew it' },
    class: 'account_down',
    attention: 'listed_as_fact',
    endedBy: ['account'],
  },
  checkpoint: {
    message: 'LinkedIn wants the owner to confirm something',
    route: 'do so in a browser, then POST /api/session',
    page: { path: '/accounts', label: 'Renew it' },
    class: 'account_down',
    attention: 'listed_as_fact',
    endedBy: ['account'],
  },
  browser_offline: {
    message: "The owner's browser is offline, and this account's requests go through it",
    page: { path: '/accounts', label: 'See the account' },
    class: 'account_down',
    attention: 'listed_as_fact',
    endedBy: ['account'],
  },
  account_paused: {
    message: 'The whole account is paused',
    route: 'resume it with PATCH /api/accounts/{userId}',
    page: { path: '/accounts', label: 'Resume it' },
    class: 'account_down',
    attention: 'owner',
    endedBy: ['account'],
  },
  rate_limited: {
    message: 'LinkedIn asked this account to slow down, so all its work waits',
    class: 'linkedin',
    attention: 'itself',
    endedBy: ['account'],
  },
  search_limit: {
    message: "LinkedIn's monthly search allowance for this account is used up",
    class: 'linkedin',
    attention: 'itself',
    endedBy: ['account'],
  },
  operation_unavailable: {
    message: 'A LinkedIn request that this job needs has stopped working',
    route: 'see GET /api/operations',
    page: { path: '/operations', label: 'Fix it' },
    class: 'linkedin',
    attention: 'listed_as_fact',
    letsOthersPass: true,
    endedBy: ['account', 'operations'],
  },
  reinvite_lockout: {
    message: 'LinkedIn allows no new invitation for three weeks after a withdrawal',
    class: 'linkedin',
    attention: 'itself',
    endedBy: [],
  },
  next_poll: {
    message: 'The inbox is up to date; waiting for the next poll',
    class: 'routine',
    attention: 'itself',
    endedBy: ['account'],
  },
  retry: {
    message: 'The last attempt failed and will be retried',
    class: 'routine',
    attention: 'itself',
    endedBy: ['account'],
  },
  leads: {
    message: "The campaign's leads are in progress, each at its own step",
    class: 'routine',
    attention: 'itself',
    endedBy: [],
  },
  not_due: {
    message: 'The next profile was read recently, so it is not due yet',
    class: 'routine',
    attention: 'itself',
    endedBy: [],
  },
  delay: {
    message: 'Waiting between two steps of the sequence',
    class: 'sequence',
    attention: 'itself',
    endedBy: [],
  },
  acceptance: {
    message: 'Waiting for an invitation to be accepted',
    class: 'sequence',
    attention: 'itself',
    endedBy: [],
  },
  answer: {
    message: 'Waiting for the answer to an ask step',
    route: 'see GET /api/questions',
    class: 'sequence',
    attention: 'itself',
    endedBy: [],
  },
  admission: {
    message:
      'The campaign has started as many leads as its daily caps allow, and will start more on a later day',
    class: 'supply',
    attention: 'itself',
    endedBy: [],
  },
  no_leads: {
    message: 'Waiting for more leads in the list',
    class: 'supply',
    attention: 'itself',
    endedBy: [],
  },
  no_sender: {
    message: "The campaign's last sender was deleted; add a sender so that it can start new leads",
    class: 'supply',
    attention: 'owner',
    endedBy: [],
  },
  approval: {
    message: "Waiting for the owner's approval",
    route: 'see GET /api/approvals',
    page: { path: '/approvals', label: 'Review' },
    class: 'owner',
    attention: 'listed_as_fact',
    letsOthersPass: true,
    endedBy: [],
  },
  unconfirmed: {
    message: 'Andante could not confirm that this was sent, and will not resend it unless the owner says so',
    route: 'settle it with POST /api/actions/{id}/settle',
    page: { path: '/approvals', label: 'Settle it' },
    class: 'owner',
    attention: 'listed_as_fact',
    letsOthersPass: true,
    endedBy: [],
  },
  held: {
    message: 'A lead is on hold until the owner decides what to do',
    route: 'see GET /api/campaigns/{id}/leads?status=held',
    class: 'owner',
    attention: 'listed_as_fact',
    endedBy: [],
  },
  away: {
    message: 'The lead has sent an away message, so nothing is sent until they are back',
    class: 'owner',
    attention: 'listed_as_fact',
    endedBy: [],
  },
  writes_held: {
    message: 'All writes are held, on request or because the data was restored from a backup or a copy',
    route: 'release them with POST /api/writes/release',
    class: 'owner',
    attention: 'listed_as_fact',
    endedBy: ['writes_released'],
  },
  workflow_failing: {
    message:
      "The job's workflow keeps failing and will be restarted; see the error in the worker's log or the Temporal UI",
    class: 'owner',
    attention: 'owner',
    letsOthersPass: true,
    endedBy: ['account'],
  },
  paused: {
    message: 'Paused until it is resumed',
    class: 'stopped',
    attention: 'choice',
    endedBy: ['campaign_resumed'],
  },
  leads_paused: {
    message: 'All remaining leads are paused',
    route: 'see GET /api/campaigns/{id}/leads?status=paused',
    class: 'stopped',
    attention: 'choice',
    endedBy: [],
  },
  start_time: {
    message: 'Waiting for its start time',
    class: 'stopped',
    attention: 'choice',
    endedBy: [],
  },
  scheduled: {
    message: 'Scheduled for later, and will be sent within working hours',
    class: 'stopped',
    attention: 'choice',
    endedBy: [],
  },
  draft: {
    message: 'This is a draft, which does nothing until it is started',
    route: 'see POST /api/campaigns/{id}/start',
    class: 'stopped',
    attention: 'choice',
    endedBy: [],
  },
  source_erased: {
    message:
      'Someone named in the seeds, search or rules of this crawl has been erased; resume it to continue without them',
    class: 'stopped',
    attention: 'owner',
    endedBy: [],
  },
  low_acceptance: {
    message: 'The campaign paused itself because too few invitations are accepted',
    class: 'brake',
    attention: 'owner',
    endedBy: [],
  },
  writes_refused: {
    message: 'The campaign paused itself because LinkedIn rejects what it sends',
    class: 'brake',
    attention: 'owner',
    endedBy: [],
  },
} as const satisfies Record<string, WaitDescription>;

export type WaitReason = keyof typeof WAITS;
export const WAIT_REASONS = Object.keys(WAITS) as WaitReason[];

/** The reasons under which work is listed as stuck. */
export type StuckReason = {
  [Reason in WaitReason]: (typeof WAITS)[Reason]['attention'] extends 'owner' | 'owner_unless_timed'
    ? Reason
    : never;
}[WaitReason];

export function describeWait(reason: WaitReason): WaitDescription {
  return WAITS[reason];
}

export function classOf(reason: WaitReason): WaitClass {
  return WAITS[reason].class;
}

export function reasonsOfClass(...classes: WaitClass[]): WaitReason[] {
  return WAIT_REASONS.filter((reason) => classes.includes(classOf(reason)));
}

export function reasonsWithAttention(attention: Attention): WaitReason[] {
  return WAIT_REASONS.filter((reason) => WAITS[reason].attention === attention);
}

/** Whether a job that a change concerns must look again. `reason` is null for a job that is not waiting. */
export function endsWait(change: ChangeType, reason: WaitReason | null): boolean {
  const endedBy = reason ? describeWait(reason).endedBy : [];
  return [...ENDS_ANY_WAIT, ...endedBy].includes(change);
}
