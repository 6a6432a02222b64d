import { WAIT_REASONS, type WaitReason } from '../jobs/waiting.js';

/**
 * What ends a wait, which decides whether its work is listed as stuck.
 *
 * - `itself`: time, other work, LinkedIn or a lead.
 * - `choice`: the owner stopped the work on purpose, and knows.
 * - `owner`: only a person does, even if the job names a time at which it will look again.
 * - `owner_unless_timed`: time if the wait names one, and otherwise only a person.
 * - `listed_as_fact`: only a person does, and the attention list has the cause itself, which can exist with no job that waits.
 */
type EndedBy = 'itself' | 'choice' | 'owner' | 'owner_unless_timed' | 'listed_as_fact';

/** Every reason is here, so a new one does not compile until someone has decided whether it needs a person. */
const ENDED_BY = {
  gap: 'itself',
  break: 'itself',
  queue: 'itself',
  working_hours: 'owner_unless_timed',
  day_off: 'itself',
  account_paused: 'owner',
  daily_cap: 'owner_unless_timed',
  weekly_cap: 'owner_unless_timed',
  pending_cap: 'owner',
  campaign_limit: 'itself',
  rate_limited: 'itself',
  search_limit: 'itself',
  operation_unavailable: 'listed_as_fact',
  invitation_limit: 'itself',
  note_limit: 'owner',
  reinvite_lockout: 'itself',
  next_poll: 'itself',
  verifying: 'itself',
  unconfirmed: 'listed_as_fact',
  leads: 'itself',
  leads_paused: 'choice',
  draft: 'choice',
  no_leads: 'itself',
  delay: 'itself',
  acceptance: 'itself',
  approval: 'listed_as_fact',
  away: 'listed_as_fact',
  writes_held: 'listed_as_fact',
  held: 'listed_as_fact',
  low_acceptance: 'owner',
  writes_refused: 'owner',
  workflow_failing: 'owner',
  no_sender: 'owner',
  source_erased: 'owner',
  retry: 'itself',
  session_expired: 'listed_as_fact',
  checkpoint: 'listed_as_fact',
  browser_offline: 'listed_as_fact',
  paused: 'choice',
} as const satisfies Record<WaitReason, EndedBy>;

/** The reasons under which work is listed as stuck. */
export type StuckReason = {
  [Reason in WaitReason]: (typeof ENDED_BY)[Reason] extends 'owner' | 'owner_unless_timed' ? Reason : never;
}[WaitReason];

export function reasonsEndedBy(cause: EndedBy): WaitReason[] {
  return WAIT_REASONS.filter((reason) => ENDED_BY[reason] === cause);
}
