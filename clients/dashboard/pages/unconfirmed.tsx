import { type ReactNode, useState } from 'react';
import type { Settlement } from '../../../core/actions/action.js';
import { api, useApi } from '../api.js';
import { type Action, ActionCard } from '../ui/action-card.js';
import { ActionButton } from '../ui/buttons.js';
import { Check } from '../ui/form.js';
import { Card } from '../ui/page.js';
import { useFates } from './approvals/fates.js';

interface Listed {
  /** The cards on the page, oldest first. None comes or goes until the user asks. */
  shown: readonly Action[];
  /** Those that are unconfirmed now. */
  current: readonly Action[];
  refresh(): void;
}

export function useUnconfirmed(): Listed {
  const { data } = useApi('GET /actions', { query: { status: 'unconfirmed', limit: 200 } });
  const current = data?.actions.toReversed() ?? [];
  const [shown, setShown] = useState<readonly Action[]>([]);
  if (shown.length === 0 && current.length > 0) setShown(current);
  return { shown, current, refresh: () => setShown(current) };
}

/** Lists the writes that may have arrived. A bulk decision uses the selected ids, so it never includes a later arrival. */
export function Unconfirmed({ shown, current, refresh }: Listed): ReactNode {
  const [ticked, setTicked] = useState<readonly string[]>([]);
  const [reasons, setReasons] = useState<ReadonlyMap<string, string>>(new Map());
  const open = shown.flatMap(({ id }) => (current.some((action) => action.id === id) ? id : []));
  const ids = open.filter((id) => ticked.includes(id));
  const more = current.length - open.length;
  const fateOf = useFates(shown.flatMap(({ id }) => (open.includes(id) ? [] : id)));
  const settleTicked = (outcome: Settlement) => async (): Promise<void> => {
    const { skipped } = await api.call('POST /actions/settle', { body: { outcome, ids } });
    setReasons(new Map(skipped.map(({ id, reason }) => [id, reason])));
    setTicked([]);
  };
  const settle = (id: string, outcome: Settlement) => (): Promise<unknown> =>
    api.call('POST /actions/:id/settle', { params: { id }, body: { outcome } });
  const isMany = shown.length > 1;
  if (shown.length === 0) return null;

  function cardOf(seen: Action): ReactNode {
    const { id } = seen;
    const fate = fateOf(id);
    if (fate === null)
      return (
        <Card key={id}>
          <p className="soft">This item has been deleted.</p>
        </Card>
      );
    const action = current.find((one) => one.id === id) ?? fate ?? seen;
    return (
      <ActionCard key={id} action={action} badges={[action.status]}>
        <p className="text" dir="auto">
          {action.text}
        </p>
        {reasons.has(id) && <p className="notice warn">{reasons.get(id)}</p>}
        <fieldset className="unframed" disabled={!open.includes(id)}>
          <div className="row">
            {isMany && (
              <Check
                label="Select"
                checked={ids.includes(id)}
                onChange={({ target }) =>
                  setTicked(target.checked ? [...ids, id] : ids.filter((other) => other !== id))
                }
              />
            )}
            <ActionButton needs="approver" label="Mark as sent" run={settle(id, 'sent')} />
            <ActionButton needs="approver" label="Mark as not sent" run={settle(id, 'not_sent')} />
            <ActionButton needs="approver" label="Send again" kind="danger" run={settle(id, 'retry')} />
          </div>
        </fieldset>
      </ActionCard>
    );
  }
  return (
    <>
      <Card>
        <p className="notice warn">
          LinkedIn did not confirm these sends, and Andante could not find them there. If a message appears
          later, the next sync marks it as sent. Check on LinkedIn before you send one again. If it did
          arrive, the person will get it twice.
        </p>
        <div className="row">
          <button type="button" onClick={refresh}>
            {more > 0 ? `Show ${more} more unconfirmed` : 'Refresh unconfirmed sends'}
          </button>
          {isMany && open.length > 0 && (
            <Check
              label={`Select all ${open.length}`}
              checked={ids.length === open.length}
              onChange={({ target }) => setTicked(target.checked ? open : [])}
            />
          )}
          {ids.length > 0 && (
            <>
              <ActionButton
                needs="approver"
                label={`Mark ${ids.length} as sent`}
                run={settleTicked('sent')}
              />
              <ActionButton
                needs="approver"
                label={`Mark ${ids.length} as not sent`}
                run={settleTicked('not_sent')}
              />
              <ActionButton
                needs="approver"
                label={`Send ${ids.length} again`}
                kind="danger"
                run={settleTicked('retry')}
              />
            </>
          )}
        </div>
      </Card>
      {shown.map(cardOf)}
    </>
  );
}
