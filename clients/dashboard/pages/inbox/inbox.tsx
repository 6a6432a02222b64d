import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { api, useAccounts, usePage } from '../../api.js';
import { When } from '../../ui/bits.js';
import { ActionButton } from '../../ui/buttons.js';
import { Check, Input } from '../../ui/form.js';
import { Card, Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Pager } from '../../ui/table.js';
import { Thread, titleOf } from './thread.js';

export function InboxPage({ openId }: { openId?: string }): ReactNode {
  const accounts = useAccounts() ?? [];
  const [q, setQ] = useState('');
  const [onlyUnread, setOnlyUnread] = useState(false);
  const [page, paging] = usePage('GET /conversations', {
    query: { q: q.trim(), unread: onlyUnread || undefined },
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
      lead="Every account's conversations."
      actions={accounts.length > 0 && <ActionButton label="Sync now" run={syncAll} />}
    >
      <div className="inbox" data-open={Boolean(openId)}>
        <Card>
          <Input
            label="Search messages"
            type="search"
            value={q}
            onChange={({ target }) => setQ(target.value)}
          />
          <Check label="Only unread" checked={onlyUnread} onChange={() => setOnlyUnread(!onlyUnread)} />
          <Loaded query={page}>
            {({ conversations }) =>
              conversations.length === 0 ? (
                <Empty title="No conversations">
                  {q || onlyUnread ? 'None fits the filter.' : 'They appear once an account has synced.'}
                </Empty>
              ) : (
                <nav className="threads" aria-label="Conversations">
                  {conversations.map((one) => (
                    <Link
                      key={one.id}
                      href={`/inbox/${one.id}`}
                      aria-current={one.id === openId}
                      data-unread={one.unreadCount > 0}
                    >
                      <bdi>
                        {titleOf(one)}
                        {one.unreadCount > 0 && <span className="unseen">, unread</span>}
                      </bdi>
                      <small>
                        <When at={one.lastActivityAt} />
                      </small>
                      <small>
                        {accounts.length > 1 &&
                          `${accounts.find(({ id }) => id === one.accountId)?.userId} · `}
                        {one.sponsored && 'Sponsored · '}
                        {one.lastMessage?.direction === 'out' && 'You: '}
                        {one.lastMessage?.text}
                      </small>
                    </Link>
                  ))}
                </nav>
              )
            }
          </Loaded>
          <Pager {...paging} />
        </Card>
        {openId ? (
          <Thread key={openId} id={openId} />
        ) : (
          <Card>
            <Empty title="Choose a conversation">Writing to a lead by hand ends their sequence.</Empty>
          </Card>
        )}
      </div>
    </Page>
  );
}
