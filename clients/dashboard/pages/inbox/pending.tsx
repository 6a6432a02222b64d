import type { ReactNode } from 'react';
import { hasNotLeft, type Settlement } from '../../../../core/actions/action.js';
import { api } from '../../api.js';
import { type Action, scheduleOf } from '../../ui/action-card.js';
import { Badge } from '../../ui/bits.js';
import { ActionButton, ConfirmButton } from '../../ui/buttons.js';
import { Enclosures } from '../../ui/enclosures.js';
import { WhyItWaits } from '../../ui/job.js';

function Controls({ action }: { action: Action }): ReactNode {
  const params = { id: action.id };
  const settle = (outcome: Settlement) => (): Promise<unknown> =>
    api.call('POST /actions/:id/settle', { params, body: { outcome } });
  if (action.status === 'unconfirmed')
    return (
      <>
        <ActionButton label="Mark as sent" needs="approver" run={settle('sent')} />
        <ActionButton label="Mark as not sent" needs="approver" run={settle('not_sent')} />
        <ConfirmButton
          label="Send again"
          needs="approver"
          warning="Check the conversation on LinkedIn first. If the message did arrive, the person will get it twice."
          run={settle('retry')}
        />
      </>
    );
  return (
    <>
      {action.error && (
        <ActionButton
          label="Retry"
          needs="approver"
          run={(idempotencyKey) => api.call('POST /actions/:id/retry', { params, idempotencyKey })}
        />
      )}
      {(action.error || hasNotLeft(action)) && (
        <ActionButton label="Cancel" run={() => api.call('POST /actions/:id/cancel', { params })} />
      )}
    </>
  );
}

function Why({ action }: { action: Action }): ReactNode {
  const { status, error, waiting } = action;
  if (waiting?.reason === 'scheduled') return `${scheduleOf(action)}.`;
  if (error) return `It was not sent. ${error.message}`;
  if (status === 'unconfirmed')
    return 'LinkedIn did not confirm this message, but it may have arrived. Check on LinkedIn before you decide.';
  return <WhyItWaits waiting={waiting} />;
}

/** Shows that a reply has not been sent yet, so that its writer does not send it again. */
export function PendingReply({ action }: { action: Action }): ReactNode {
  return (
    <div className="bubble out pending">
      <p className="text" dir="auto">
        {action.text}
      </p>
      <Enclosures action={action} />
      <small>
        <Badge status={action.waiting?.reason === 'scheduled' ? 'scheduled' : action.status} />{' '}
        {action.createdBy && `By ${action.createdBy}. `}
        <Why action={action} />
      </small>
      <div className="row">
        <Controls action={action} />
      </div>
    </div>
  );
}
