import type { ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { Link } from 'wouter';
import { useAccounts, usePage } from '../../api.js';
import { when } from '../../format.js';
import { When } from '../../ui/bits.js';
import { DialogButton } from '../../ui/buttons.js';
import { Card, Page } from '../../ui/page.js';
import { elementAt, ShortcutHints, useShortcuts } from '../../ui/shortcuts.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Pager } from '../../ui/table.js';
import { goTo, useFiltersSuffix } from '../../ui/url-filters.js';
import { RemarkBadges } from '../people/remarks.js';
import { useInboxFilters } from './filters.js';
import { useMoves } from './moves.js';
import { replyDraft } from './reply.js';
import { ScheduledMessages } from './scheduled.js';
import { useSync } from './sync.js';
import { type Conversation, Thread, titleOf } from './thread.js';

const KEYS = {
  j: 'next',
  k: 'previous',
  r: 'reply',
  s: 'saved replies',
  'Ctrl+Enter': 'send',
  Esc: 'leave a field',
  e: 'no reply needed',
  '/': 'search',
};

function Line({ conversation, isOpen }: { conversation: Conversation; isOpen: boolean }): ReactNode {
  const {
    id,
    accountId,
    unreadCount,
    unanswered,
    unsent,
    sendsAt,
    snoozedUntil,
    sponsored,
    group,
    participants,
    lastActivityAt,
    lastMessage,
  } = conversation;
  const accounts = useAccounts() ?? [];
  const person = group ? undefined : participants[0];
  return (
    <Link href={`/inbox/${id}${useFiltersSuffix()}`} aria-current={isOpen} data-unread={unreadCount > 0}>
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
        {lastMessage?.preview}
      </small>
      <span className="tags">
        {unanswered && <span className="badge warn">Your turn</span>}
        {unsent && !sendsAt && <span className="badge warn">Not sent yet</span>}
        {sendsAt && <span className="badge">Scheduled: {when(sendsAt)}</span>}
        {snoozedUntil && (
          <span className="badge">{unanswered ? 'Back from snooze' : `Snoozed: ${when(snoozedUntil)}`}</span>
        )}
        {!isOpen && replyDraft(id).hasEdits && <span className="badge">Draft</span>}
        {person && <RemarkBadges {...person} />}
      </span>
    </Link>
  );
}

export function InboxPage({ openId }: { openId?: string }): ReactNode {
  const [query, filters] = useInboxFilters();
  const suffix = useFiltersSuffix();
  const [syncButton, syncNotices] = useSync();
  const [page, paging] = usePage('GET /conversations', { query });
  const listed = page.data?.conversations ?? [];
  // The next key press may follow immediately, and must find the new conversation's reply field.
  const open = (id: string): void => flushSync(() => goTo(`/inbox/${id}${suffix}`));
  useShortcuts({
    ...useMoves(listed, openId, paging, open),
    r: () => elementAt('textarea[name=message]')?.focus(),
    s: () => elementAt('[data-key=s] button')?.click(),
    e: () => elementAt('[data-key=e] button')?.click(),
    '/': () => elementAt('input[type=search]')?.focus(),
  });
  return (
    <Page
      title="Inbox"
      actions={
        <>
          {openId && (
            <Link href={`/inbox${suffix}`} className="button narrow-only">
              Back
            </Link>
          )}
          <DialogButton label="Scheduled messages" needs="read">
            {() => <ScheduledMessages />}
          </DialogButton>
          {syncButton}
        </>
      }
    >
      <ShortcutHints keys={KEYS} />
      {syncNotices}
      <div className="inbox" data-open={Boolean(openId)}>
        {filters}
        <Card>
          <Loaded query={page}>
            {({ conversations }) =>
              conversations.length === 0 ? (
                <Empty title="No conversations">
                  {Object.values(query).some(Boolean)
                    ? 'No conversation matches the filters.'
                    : 'Conversations appear after an account has synced.'}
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
            <Thread key={openId} id={openId} listed={listed.find(({ id }) => id === openId)} />
          ) : (
            <Card>
              <Empty title="Choose a conversation">
                If you message a lead yourself, their sequence ends.
              </Empty>
            </Card>
          )}
        </div>
      </div>
    </Page>
  );
}
