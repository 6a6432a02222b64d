import { type ReactNode, useState } from 'react';
import type { Settlement } from '../../../core/actions/action.js';
import { api } from '../api.js';
import { type Action, ActionCard } from '../ui/action-card.js';
import { ActionButton } from '../ui/buttons.js';
import { Check } from '../ui/form.js';
import { Card } from '../ui/page.js';

/** The writes that may have arrived. A decision for many goes by the ticked ids, so one that appears later is never part of it. */
export function Unconfirmed({ actions }: { actions: readonly Action[] }): ReactNode {
  const [ticked, setTicked] = useState<readonly string[]>([]);
  const [reasons, setReasons] = useState<ReadonlyMap<string, string>>(new Map());
  const shown = actions.map(({ id }) => id);
  const ids = shown.filter((id) => ticked.includes(id));
  const settleTicked = (outcome: Settlement) => async (): Promise<void> => {
    const { skipped } = await api.call('POST /actions/settle', { body: { outcome, ids } });
    setReasons(new Map(skipped.map(({ id, reason }) => [id, reason])));
    setTicked([]);
  };
  const settle = (id: string, outcome: Settlement) => (): Promise<unknown> =>
    api.call('POST /actions/:id/settle', { params: { id }, body: { outcome } });
  const isMany = actions.length > 1;
  if (actions.length === 0) return null;
  return (
    <>
      <Card>
        <p className="notice warn">
          LinkedIn gave no clear answer to what follows, and does not show it. A message that shows up later
          is settled by the next sync. Look on LinkedIn before you send one again: if it did arrive, they get
          it twice.
        </p>
        {isMany && (
          <div className="row">
            <Check
              label={`Select all ${shown.length}`}
              checked={ids.length === shown.length}
              onChange={({ target }) => setTicked(target.checked ? shown : [])}
            />
            {ids.length > 0 && (
              <>
                <ActionButton
                  needs="approver"
                  label={`Mark ${ids.length} as sent`}
                  run={settleTicked('sent')}
                />
                <ActionButton needs="approver" label={`Drop ${ids.length}`} run={settleTicked('not_sent')} />
                <ActionButton
                  needs="approver"
                  label={`Send ${ids.length} again`}
                  kind="danger"
                  run={settleTicked('retry')}
                />
              </>
            )}
          </div>
        )}
      </Card>
      {actions.map((action) => (
        <ActionCard key={action.id} action={action}>
          <p className="text" dir="auto">
            {action.text}
          </p>
          {reasons.has(action.id) && <p className="notice warn">{reasons.get(action.id)}</p>}
          <div className="row">
            {isMany && (
              <Check
                label="Select"
                checked={ids.includes(action.id)}
                onChange={({ target }) =>
                  setTicked(target.checked ? [...ids, action.id] : ids.filter((id) => id !== action.id))
                }
              />
            )}
            <ActionButton needs="approver" label="It was sent" run={settle(action.id, 'sent')} />
            <ActionButton needs="approver" label="It was not; drop it" run={settle(action.id, 'not_sent')} />
            <ActionButton
              needs="approver"
              label="Send it again"
              kind="danger"
              run={settle(action.id, 'retry')}
            />
          </div>
        </ActionCard>
      ))}
    </>
  );
}
