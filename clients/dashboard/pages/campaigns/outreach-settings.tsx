import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { OUTREACH_DEFAULTS } from '../../../../core/outreach/defaults.js';
import type { OutreachSettings } from '../../../../core/outreach/outreach.js';
import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { useAccounts } from '../../api.js';
import { Check, Group, Input, Select, type Values } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { CreditsField } from './inmail.js';

export type Outreach = Extract<Reply<'GET /campaigns/:id'>['campaign'], { senders: string[] }>;

const TRUST = { neither: 'Hold the lead', list: 'Trust the list', linkedin: 'Trust LinkedIn' };
const UNITS: Record<string, string> = { s: 'second', m: 'minute', h: 'hour', d: 'day', w: 'week' };

/** Turns `2d` into "2 days". */
export const inWords = (duration: string): string =>
  duration
    .replace(
      /([\d.]+)([smhdw]) ?/g,
      (_whole, size, unit) => `${size} ${UNITS[unit]}${size === '1' ? '' : 's'} `,
    )
    .trim();

export function spelledOut(steps: GivenStep[] = []): GivenStep[] {
  return steps.map((step) => {
    if (step.type === 'wait') return { ...step, duration: inWords(step.duration) };
    if (step.type !== 'branch') return step;
    const within = step.within && inWords(step.within);
    return { ...step, within, onTrue: spelledOut(step.onTrue), onFalse: spelledOut(step.onFalse) };
  });
}

type Shown = Partial<
  Pick<
    OutreachSettings,
    | 'approval'
    | 'withdrawAfter'
    | 'trust'
    | 'cooldownDays'
    | 'maxInMailCredits'
    | 'maxPerCompany'
    | 'stopCompanyOnReply'
  >
> & { name: string; senders?: string[] };

/** What the fields show at first. */
function settingsOf(campaign: Outreach | undefined): Shown {
  const stored = (campaign?.settings as OutreachSettings | undefined) ?? OUTREACH_DEFAULTS;
  return {
    name: campaign?.name ?? '',
    senders: campaign?.senders,
    approval: stored.approval,
    withdrawAfter: inWords(stored.withdrawAfter),
    trust: stored.trust,
    cooldownDays: stored.cooldownDays,
    maxInMailCredits: stored.maxInMailCredits,
    maxPerCompany: stored.maxPerCompany,
    stopCompanyOnReply: stored.stopCompanyOnReply,
  };
}

export function settingsIn(values: Values, campaign: Outreach | undefined): Shown {
  const before = settingsOf(campaign);
  const chosen = values.all('senders');
  const kept = before.senders?.filter((sender) => chosen.includes(sender)) ?? [];
  return {
    name: values.text('name') ?? '',
    senders: values.isOn('choosesSenders') ? [...new Set([...kept, ...chosen])] : before.senders,
    // The box is also ticked for "all", which must not be downgraded to `true`.
    approval: values.isOn('approval') && (before.approval || true),
    withdrawAfter: values.text('withdrawAfter'),
    trust: (values.text('trust') as keyof typeof TRUST | undefined) ?? before.trust,
    cooldownDays: values.number('cooldownDays'),
    maxInMailCredits: values.number('maxInMailCredits') ?? 0,
    maxPerCompany: values.number('maxPerCompany') ?? null,
    stopCompanyOnReply: values.isOn('stopCompanyOnReply'),
  };
}

/** Omits unchanged settings, so that a colleague's changes to them are kept. */
export function changesIn<Filled extends object>(filled: Filled, campaign: Outreach): Partial<Filled> {
  const steps = spelledOut(campaign.steps as GivenStep[]);
  const before: Record<string, unknown> = { ...settingsOf(campaign), listId: campaign.listId, steps };
  return Object.fromEntries(
    Object.entries(filled).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(before[name])),
  ) as Partial<Filled>;
}

function Senders({ chosen }: { chosen: string[] | undefined }): ReactNode {
  const accounts = useAccounts() ?? [];
  // A campaign whose last sender was deleted must be given one, even if only one is left.
  if (accounts.length < 2 && chosen?.length !== 0) return null;
  return (
    <Group
      label="Senders"
      path="senders"
      hint={chosen && 'A sender that you remove still finishes the leads that it has already contacted.'}
    >
      <input type="hidden" name="choosesSenders" />
      <div className="row">
        {accounts.map(({ userId, name }, index) => (
          <Check
            key={userId}
            label={name}
            name="senders"
            value={userId}
            defaultChecked={chosen?.includes(userId) ?? index === 0}
          />
        ))}
      </div>
    </Group>
  );
}

export function SettingsFields({ campaign }: { campaign: Outreach | undefined }): ReactNode {
  const first = settingsOf(campaign);
  return (
    <Card title="Settings">
      <div className="grid">
        <Input label="Name" name="name" required defaultValue={first.name} />
        <Input
          label="Withdraw a pending invitation after"
          name="withdrawAfter"
          required
          defaultValue={first.withdrawAfter}
        />
        <Select
          label="If LinkedIn shows a different name or company"
          name="trust"
          options={
            typeof first.trust === 'object'
              ? { '': 'Keep the separate settings for names and jobs', ...TRUST }
              : TRUST
          }
          defaultValue={typeof first.trust === 'object' ? '' : first.trust}
        />
        <Input
          label="Days before a person can be contacted again"
          name="cooldownDays"
          type="number"
          min={0}
          step="any"
          required
          defaultValue={first.cooldownDays}
        />
        <Input
          label="Maximum leads per company"
          name="maxPerCompany"
          type="number"
          min={1}
          placeholder="No limit"
          defaultValue={first.maxPerCompany ?? ''}
        />
        <CreditsField given={first.maxInMailCredits} />
      </div>
      <Senders chosen={first.senders} />
      <Check
        label="When someone replies, stop writing to their colleagues"
        name="stopCompanyOnReply"
        defaultChecked={first.stopCompanyOnReply}
      />
      <Check
        label={`Let me approve each ${first.approval === 'all' ? 'step' : 'text'} before it is sent`}
        name="approval"
        defaultChecked={Boolean(first.approval)}
      />
    </Card>
  );
}
