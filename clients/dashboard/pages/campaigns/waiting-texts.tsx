import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '../../api.js';
import { counted } from '../../format.js';
import { ActionButton } from '../../ui/buttons.js';
import { Enclosures } from '../../ui/enclosures.js';
import { Form } from '../../ui/form.js';
import { Loaded } from '../../ui/states.js';

/** Asks what to do with waiting texts when approval is turned off. They are fetched once, so only those shown are sent. */
export function WaitingTexts({
  campaignId,
  save,
}: {
  campaignId: string;
  /** Saves the edit, and then runs `andThen`. */
  save(andThen?: () => Promise<unknown>): Promise<void>;
}): ReactNode {
  const waiting = useQuery({
    queryKey: ['waiting texts', campaignId],
    queryFn: () => api.call('GET /approvals', { query: { campaignId, order: 'asc', limit: 1000 } }),
    staleTime: 'static',
    refetchInterval: false,
    gcTime: 0,
  });
  const saveAndSend = (ids: string[]): Promise<void> =>
    save(async () => ids.length > 0 && api.call('POST /approvals', { body: { decision: 'approve', ids } }));
  return (
    <Loaded query={waiting}>
      {({ approvals }) => (
        <Form
          submit={`Save, and send ${counted(approvals.length, 'text')}`}
          onSubmit={() => saveAndSend(approvals.map(({ id }) => id))}
          more={<ActionButton label="Save, and keep them for review" run={() => save()} />}
        >
          <p>
            These texts were drafted while approval was on. If you keep them, they stay under Approvals, and
            new leads may have to wait for them. If this edit changes a text, Andante sends the new version
            without approval.
          </p>
          {approvals.map((approval) => (
            <div key={approval.id} className="stack close">
              <small>
                To {approval.person?.name}, from {approval.sender.name}
              </small>
              <Enclosures action={approval} />
              <p className="text" dir="auto">
                {approval.text}
              </p>
            </div>
          ))}
        </Form>
      )}
    </Loaded>
  );
}
