import type { ReactNode } from 'react';
import { api, useApi } from '../../api.js';
import { ActionButton, DialogButton } from '../../ui/buttons.js';
import { Form, Select, type Values } from '../../ui/form.js';

const MISMATCHES = { company_mismatch: 'A different company', name_mismatch: 'A different name' };
const DECISIONS = { trust_linkedin: 'Trust LinkedIn', trust_list: 'Trust the list', stop: 'Stop' };

export const isMismatch = (reason: string | null): boolean => Object.hasOwn(MISMATCHES, reason ?? '');

export function SettleOne({ id, person }: { id: string; person: string }): ReactNode {
  return (
    <div className="row">
      {(['trust_linkedin', 'trust_list', 'stop'] as const).map((decision) => (
        <ActionButton
          key={decision}
          needs="approver"
          label={DECISIONS[decision]}
          run={() =>
            api.call('POST /campaigns/:id/leads/settle', {
              params: { id },
              body: { decision, people: [person] },
            })
          }
        />
      ))}
    </div>
  );
}

export function SettleAll({ id }: { id: string }): ReactNode {
  const settle = (values: Values): Promise<unknown> =>
    api.call('POST /campaigns/:id/leads/settle', {
      params: { id },
      body: {
        reason: values.text('reason') as keyof typeof MISMATCHES,
        decision: values.text('decision') as keyof typeof DECISIONS,
      },
    });
  const held = useApi('GET /campaigns/:id/leads', { params: { id }, query: { status: 'held' } }).data;
  // Only mismatches are settled here. A missing value is entered in the lead's row.
  if (!held?.nextCursor && !held?.leads.some(({ reason }) => isMismatch(reason))) return null;
  return (
    <DialogButton label="Settle held leads" needs="approver">
      {(close) => (
        <Form draft={`settle:${id}`} submit="Settle leads" onSubmit={(values) => settle(values).then(close)}>
          <Select label="Leads whose profile shows" name="reason" options={MISMATCHES} />
          <Select label="Decision" name="decision" options={DECISIONS} />
        </Form>
      )}
    </DialogButton>
  );
}
