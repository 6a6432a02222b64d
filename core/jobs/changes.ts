import type { CompanyBan } from '../people/company-bans.js';

/**
 * A fact that has changed in Postgres, announced with `tx.announce`. The code that announces it does not know who waits for it:
 * `core/process/listeners.ts` finds the jobs that it concerns, and `wait-reasons.ts` says which of their waits it ends.
 */
export type Change =
  /** A job's status or input. */
  | { type: 'job'; job: { workflowId: string } }
  /** An action was approved, rejected, cancelled, rewritten or settled. */
  | { type: 'action'; jobId: string }
  /** An account's settings, pause, session or browser. */
  | { type: 'account'; accountId: string }
  /** Whether an account can take leads, or who its connections are. */
  | { type: 'sender'; accountId: string }
  /** Something that a member had spent, or that was reserved for a campaign, was given back. */
  | { type: 'budget'; memberKey: string }
  /** Fewer of a member's invitations may be pending. */
  | { type: 'pending_invitations'; memberKey: string }
  /** An account can send invitation notes again. */
  | { type: 'note_allowance'; accountId: string }
  /** A read that LinkedIn had stopped answering works again, or is worth another try. */
  | { type: 'operations'; accountId: string }
  /** A tenant's writes are held. Its data may have been restored, and so be behind its workflows. */
  | { type: 'writes_held'; tenantId: string }
  | { type: 'writes_released'; tenantId: string }
  /** An inbox that had slowed down may have news. */
  | { type: 'inbox_activity'; accountId: string }
  /** Anything about these people: a message, a ban, an outcome, a merge, a list's row. With `accountId`, only for that account. */
  | { type: 'people'; personIds: readonly string[]; accountId?: string }
  /** An account's invitations to these people are no longer pending. */
  | { type: 'invitations'; personIds: readonly string[]; accountId: string }
  /** This person has become a connection of the account. */
  | { type: 'connection'; personId: string; accountId: string }
  | { type: 'company_bans'; tenantId: string; bans: readonly CompanyBan[] }
  /** Someone at this company has replied to a campaign. */
  | { type: 'company_replied'; campaignId: string; companyKeys: readonly string[] }
  /** A list has gained or lost rows, or is no longer being filled. */
  | { type: 'list'; listId: string }
  /** A campaign has ended or been renamed, or its sequence has changed for leads that are under way. */
  | { type: 'campaign'; campaignId: string }
  | { type: 'campaign_resumed'; campaignId: string }
  /** Something other than its own workflow has changed a lead. */
  | { type: 'lead'; jobId: string }
  /** A campaign's lead has ended, left room for another, or begun a wait that the campaign should show. */
  | { type: 'lead_progress'; campaignId: string };

export type ChangeType = Change['type'];
export type ChangeOf<Type extends ChangeType> = Extract<Change, { type: Type }>;
