import { type ReactNode, useEffect, useRef } from 'react';
import { Link } from 'wouter';
import { navigate } from 'wouter/use-hash-location';
import { api, type Paging, useAccounts, usePage } from '../../api.js';
import { When } from '../../ui/bits.js';
import { ActionButton } from '../../ui/buttons.js';
import { Card, Page } from '../../ui/page.js';
import { elementAt, ShortcutHints, useShortcuts } from '../../ui/shortcuts.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Pager } from '../../ui/table.js';
import { RemarkBadges } from '../people/remarks.js';
import { useInboxFilters } from './filters.js';
import { type Conversation, Thread, titleOf } from './thread.js';

const KEYS = {
  j: 'next',
  k: 'previous',
  r: 'reply',
  s: 'saved replies',
  'Ctrl+Enter': 'send',
  Esc: 'leave a field',
  e: 'no answer',
  '/': 'search',
};

function Line({ conversation, isOpen }: { conversation: Conversation; isOpen: boolean }): ReactNode {
  const {
    id,
    accountId,
    unreadCount,
    unanswered,
    sponsored,
    group,
    participants,
    lastActivityAt,
    lastMessage,
  } = conversation;
  const accounts = useAccounts() ?? [];
  const person = group ? undefined : participants[0];
  return (
    <Link href={`/inbox/${id}`} aria-current={isOpen} data-unread={unreadCount > 0}>
      <bdi>
        {titleOf(conversation)}
        {unreadCount > 0 && <span className="unseen">, unread</span>}
      </bdi>
      <small>
        <When at={lastActivityAt} />
      </small>
      <small>
        {accounts.length > 1 && `${accounts.find((account) => account.id === accountId)?.name} · `}
        {sponsored && 'Sponsored · '}
        {lastMessage?.direction === 'out' && 'You: '}
        {lastMessage?.text}
      </small>
      <span className="tags">
        {unanswered && <span className="badge warn">Your turn</span>}
        {person && <RemarkBadges {...person} />}
      </span>
    </Link>
  );
}

/** An answered conversation can leave the list, and the next is then the one that took its place. */
function useMoves(
  conversations: Conversation[],
  openId: string | undefined,
  paging: Paging,
): Record<'j' | 'k', () => void> {
  const at = conversations.findIndex(({ id }) => id === openId);
  const lastPlace = useRef(0);
  useEffect(() => {
    if (at < 0) return;
    lastPlace.current = at;
    elementAt('.threads [aria-current=true]')?.scrollIntoView({ block: 'nearest' });
  }, [at]);
  function go(place: number, turnPage: (() => void) | undefined, placeThere: number): void {
    const next = conversations[place];
    if (next) navigate(`/inbox/${next.id}`);
    else if (turnPage) {
      lastPlace.current = placeThere;
      turnPage();
    }
  }
  const gap = (): number => Math.min(lastPlace.current, conversations.length);
  return {
    j: () => go(at < 0 ? Math.min(gap(), conversations.length - 1) : at + 1, paging.forward, 0),
    k: () => go((at < 0 ? gap() : at) - 1, paging.back, Infinity),
  };
}

/** `/inbox/unanswered` opens no conversation, and shows those that wait. */
export function InboxPage({ openId: given }: { openId?: string }): ReactNode {
  const accounts = useAccounts() ?? [];
  const openId = given === 'unanswered' ? undefined : given;
  const [query, filters] = useInboxFilters(given === 'unanswered' ? given : '');
  const [page, paging] = usePage('GET /conversations', { query });
  useShortcuts({
    ...useMoves(page.data?.conversations ?? [], openId, paging),
    r: () => elementAt('textarea[name=message]')?.focus(),
    s: () => elementAt('[data-key=s] button')?.click(),
    e: () => elementAt('[data-key=e] button')?.click(),
    '/': () => elementAt('input[type=search]')?.focus(),
  });
  const syncAll = (): Promise<unknown> =>
    Promise.all(
      accounts
        .filter(({ sessionValid }) => sessionValid)
        .map(({ userId }) => api.call('POST /sync', { userId })),
    );
  return (
    <Page
      title="Inbox"
      lead={<ShortcutHints keys={KEYS} />}
      actions={
        <>
          {openId && (
            <Link href="/inbox" className="button narrow-only">
              Back
            </Link>
          )}
          {accounts.length > 0 && <ActionButton label="Sync now" run={syncAll} />}
        </>
      }
    >
      <div className="inbox" data-open={Boolean(openId)}>
        {filters}
        <Card>
          <Loaded query={page}>
            {({ conversations }) =>
              conversations.length === 0 ? (
                <Empty title="No conversations">
                  {Object.values(query).some(Boolean)
                    ? 'None fits the filters.'
                    : 'They appear once an account has synced.'}
                </Empty>
              ) : (
                <nav className="threads" aria-label="Conversations">
                  {conversations.map((one) => (
                    <Line key={one.id} conversation={one} isOpen={one.id === openId} />
                  ))}
                </nav>
              )
            }
          </Loaded>
          <Pager {...paging} />
        </Card>
        <div className="conversation">
          {openId ? (
            <Thread key={openId} id={openId} />
          ) : (
            <Card>
              <Empty title="Choose a conversation">Writing to a lead by hand ends their sequence.</Empty>
            </Card>
          )}
        </div>
      </div>
    </Page>
  );
}
