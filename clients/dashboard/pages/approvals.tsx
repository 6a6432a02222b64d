import { type ReactNode, useEffect, useRef, useState } from 'react';
import { ERASED_MARK, hasErasedMark } from '../../../core/wording/erased-mark.js';
import { api, useApi, usePage } from '../api.js';
import { type Action, ActionCard } from '../ui/action-card.js';
import { ActionButton, ConfirmButton } from '../ui/buttons.js';
import { draftNamed } from '../ui/draft.js';
import { AsTyped, Form, TextArea, type Values } from '../ui/form.js';
import { Card, Page } from '../ui/page.js';
import { elementAt, ShortcutHints, useShortcuts } from '../ui/shortcuts.js';
import { Empty, Loaded } from '../ui/states.js';
import { Pager } from '../ui/table.js';
import { Unconfirmed } from './unconfirmed.js';

function Approval({ action }: { action: Action }): ReactNode {
  const params = { id: action.id };
  const [edited, setEdited] = useState('');
  const approve = (values: Values): Promise<unknown> =>
    api.call('POST /approvals/:id', {
      params,
      body: {
        decision: 'approve',
        text: values.text('text')?.replaceAll('\r\n', '\n'),
        asTyped: values.isOn('asTyped'),
      },
    });
  return (
    <ActionCard action={action}>
      {[action.text, action.inmail?.subject].some(hasErasedMark) && (
        <p className="notice warn">
          This mentioned someone who has since been erased. Replace {ERASED_MARK} and approve it, or reject
          it.
        </p>
      )}
      <Form
        draft={`approval:${action.id}`}
        submit="Approve"
        onSubmit={approve}
        more={
          <ActionButton
            label="Reject"
            kind="danger"
            run={() => api.call('POST /approvals/:id', { params, body: { decision: 'reject' } })}
          />
        }
      >
        {action.text !== null && (
          <>
            <TextArea
              label="Text"
              name="text"
              rows={2}
              required
              dir="auto"
              defaultValue={action.text}
              onChange={({ target }) => setEdited(target.value)}
            />
            <AsTyped text={edited} />
          </>
        )}
      </Form>
    </ActionCard>
  );
}

const KEYS = {
  j: 'next',
  k: 'previous',
  e: 'edit',
  Esc: 'leave a field',
  'Ctrl+Enter': 'approve',
  x: 'go to Reject',
};

const allCards = (): HTMLElement[] => [...document.querySelectorAll<HTMLElement>('[data-item]')];
const cardInHand = (): Element | null => document.activeElement?.closest('[data-item]') ?? null;

function useKeyboard(): void {
  const last = useRef<{ card?: HTMLElement; place: number }>({ place: 0 });
  function focus(place: number): void {
    const cards = allCards();
    const card = cards[Math.max(0, Math.min(place, cards.length - 1))];
    last.current = { card, place: card ? cards.indexOf(card) : 0 };
    card?.focus();
    card?.scrollIntoView({ block: 'nearest' });
  }
  const placeInHand = (): number => allCards().indexOf(cardInHand() as HTMLElement);
  // When the card in hand has been decided, the one that takes its place is next.
  useEffect(() => {
    const { card, place } = last.current;
    if (card && !card.isConnected && document.activeElement === document.body) focus(place);
  });
  useShortcuts({
    j: () => focus(placeInHand() + 1),
    k: () => focus(placeInHand() - 1),
    e: () => elementAt('textarea', cardInHand())?.focus(),
    x: () => elementAt('form .danger', cardInHand())?.focus(),
  });
}

/** The edited ones go first, so that a text which is refused stops the rest. */
async function approveAsShown(ids: string[]): Promise<void> {
  const untouched: string[] = [];
  for (const id of ids) {
    const card = allCards().find(({ dataset }) => dataset.item === id);
    const text = draftNamed(`approval:${id}`).edited('text');
    if (text !== undefined) {
      const asTyped = card?.querySelector<HTMLInputElement>('[name=asTyped]')?.checked;
      await api.call('POST /approvals/:id', {
        params: { id },
        body: { decision: 'approve', text, asTyped },
      });
      draftNamed(`approval:${id}`).discard();
    } else untouched.push(id);
  }
  if (untouched.length > 0)
    await api.call('POST /approvals', { body: { decision: 'approve', ids: untouched } });
}

export function ApprovalsPage(): ReactNode {
  const [page, paging] = usePage('GET /approvals');
  const unconfirmed =
    useApi('GET /actions', { query: { status: 'unconfirmed', limit: 200 } }).data?.actions ?? [];
  useKeyboard();
  const ids = page.data?.approvals.map(({ id }) => id) ?? [];
  return (
    <Page
      title="Approvals"
      lead="Nothing here is sent until you say so."
      actions={
        ids.length > 1 && (
          <ConfirmButton
            label={`Approve these ${ids.length}`}
            kind="primary"
            warning="They are sent as they stand on this page, with your edits."
            run={() => approveAsShown(ids)}
          />
        )
      }
    >
      {ids.length + unconfirmed.length > 0 && <ShortcutHints keys={KEYS} />}
      <Unconfirmed actions={unconfirmed} />
      <Loaded query={page}>
        {({ approvals }) =>
          approvals.length + unconfirmed.length === 0 ? (
            <Card>
              <Empty title="Nothing waits for you">
                Texts come here from campaigns with approval switched on, and from agents whose key needs it.
              </Empty>
            </Card>
          ) : (
            approvals.map((action) => <Approval key={action.id} action={action} />)
          )
        }
      </Loaded>
      <Pager {...paging} />
    </Page>
  );
}
