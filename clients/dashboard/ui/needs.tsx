import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Reply } from '../../../api/contract/operations.js';
import { api } from '../api.js';
import { ActionButton, ConfirmButton } from './buttons.js';

export type Need = Reply<'GET /attention'>['items'][number];

const link = (href: string, label: string) => (): ReactNode => (
  <Link href={href} className="button">
    {label}
  </Link>
);

const toCampaign = ({ campaignId }: Need): ReactNode =>
  campaignId ? link(`/campaigns/${campaignId}`, 'Open')() : null;

/** The link or button that leads to the fix of each kind. */
const FIXES: Record<Need['kind'], (need: Need) => ReactNode> = {
  session_expired: link('/accounts', 'Renew'),
  browser_offline: link('/accounts', 'See the account'),
  writes_held: () => (
    <ConfirmButton
      label="Release writes"
      needs="allAccounts"
      kind="primary"
      warning="All campaigns and waiting messages continue at their usual pace."
      run={() => api.call('POST /writes/release')}
    />
  ),
  sync_stopped: ({ userId }) => (
    <ActionButton
      label="Restart the sync"
      needs="approver"
      run={() => api.call('POST /inbox/resume', { userId: userId ?? undefined })}
    />
  ),
  sync_failing: link('/operations', 'See the reads'),
  workflow_failing: toCampaign,
  operation_unavailable: link('/operations', 'Fix'),
  account_limited: link('/accounts', 'See the account'),
  account_paused: link('/accounts', 'See the account'),
  daily_cap: link('/accounts', 'Change the cap'),
  weekly_cap: link('/accounts', 'Change the cap'),
  pending_cap: link('/accounts', 'Change the cap'),
  working_hours: link('/accounts', 'Change the hours'),
  unconfirmed: link('/approvals', 'Settle'),
  reply_failed: link('/inbox?view=unsent', 'Retry or cancel'),
  unanswered: link('/inbox?view=unanswered', 'Reply'),
  approval: link('/approvals', 'Review'),
  held: toCampaign,
  no_answer: toCampaign,
  note_limit: toCampaign,
  low_acceptance: toCampaign,
  writes_refused: toCampaign,
  no_sender: toCampaign,
  campaign_out_of_leads: toCampaign,
  source_erased: toCampaign,
  sync_paused: ({ userId }) => (
    <ActionButton
      label="Resume the inbox"
      needs="approver"
      run={() => api.call('POST /inbox/resume', { userId: userId ?? undefined })}
    />
  ),
  work_paused: toCampaign,
  leads_paused: toCampaign,
  schedule_stopped: link('/schedules', 'Fix'),
  schedule_failed: link('/schedules', 'See the schedules'),
  schedule_paused: link('/schedules', 'See the schedules'),
  webhook_disabled: link('/webhooks', 'Fix'),
};

export function Needs({ items }: { items: readonly Need[] }): ReactNode {
  return items.map((need) => (
    <div key={[need.message, need.campaignId, need.userId].join()} className="notice warn row apart">
      {need.message}
      {FIXES[need.kind](need)}
    </div>
  ));
}
