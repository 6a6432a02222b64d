import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { count } from '../../format.js';
import { Figures } from '../../ui/bits.js';
import { Input } from '../../ui/form.js';
import { Card } from '../../ui/page.js';

export function CreditsField({ given = 0 }: { given?: number }): ReactNode {
  return (
    <Input
      label="Maximum InMail credits"
      name="maxInMailCredits"
      type="number"
      min={0}
      defaultValue={given}
      hint="The total for all senders. Enter 0 to send only free InMails."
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
          Paid: paid,
          'Not reached': unreached,
          'Credits spent': `${count(creditsSpent)} of ${count(maxCredits)}`,
        }}
      />
    </Card>
  );
}
