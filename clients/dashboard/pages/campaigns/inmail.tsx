import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { count } from '../../format.js';
import { Figures } from '../../ui/bits.js';
import { Check, Input } from '../../ui/form.js';
import { Card } from '../../ui/page.js';

type InMailStep = Extract<GivenStep, { type: 'inmail' }>;

/** What an InMail step has around its text. */
export function InMailFields({
  step,
  onChange,
  children,
}: {
  step: InMailStep;
  onChange(step: InMailStep): void;
  children: ReactNode;
}): ReactNode {
  return (
    <>
      <Input
        label="Subject"
        hint="An InMail is free to an open profile. To anyone else it is sent only while the campaign may spend a credit."
        value={step.subject ?? ''}
        onChange={({ target }) => onChange({ ...step, subject: target.value || undefined })}
      />
      {children}
      <Check
        label="If it cannot be sent, go on with the next step"
        checked={step.optional ?? false}
        onChange={({ target }) => onChange({ ...step, optional: target.checked })}
      />
    </>
  );
}

export function CreditsField({ given = 0 }: { given?: number }): ReactNode {
  return (
    <Input
      label="InMail credits that it may spend"
      name="maxInMailCredits"
      type="number"
      min={0}
      defaultValue={given}
      hint="In all, over every sender. With 0, only free InMails are sent."
    />
  );
}

type Results = NonNullable<Reply<'GET /campaigns/:id/funnel'>['funnel']['inmail']>;

export function InMailResults({ free, paid, unreached, creditsSpent, maxCredits }: Results): ReactNode {
  return (
    <Card title="InMail">
      <Figures
        figures={{
          Free: free,
          'For a credit': paid,
          'Not reached': unreached,
          'Credits spent': `${count(creditsSpent)} of ${count(maxCredits)}`,
        }}
      />
    </Card>
  );
}
