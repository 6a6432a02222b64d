import { type ReactNode, useState } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { attachmentName } from '../../../../core/inbox/messaging.js';
import { api, useAccounts, useApi } from '../../api.js';
import { Outside, When } from '../../ui/bits.js';
import { ActionButton } from '../../ui/buttons.js';
import { LaterButton } from '../../ui/later.js';
import { Card } from '../../ui/page.js';
import { Loaded, Problem } from '../../ui/states.js';
import { Beside } from './beside.js';
import { PendingReply } from './pending.js';
import { ReplyForm } from './reply.js';

export type Conversation = Reply<'GET /conversations/:id'>['conversation'];
type Message = Reply<'GET /conversations/:id/messages'>['messages'][number];

export const titleOf = ({ title, participants }: Conversation): string =>
  title ?? (participants.map(({ name }) => name).join(', ') || 'LinkedIn member');

/** The URL of a file expires, and the conversation on LinkedIn then has a fresh one. */
const threadUrl = (threadId: string): string =>
  `https://www.linkedin.com/messaging/thread/${encodeURIComponent(threadId)}/`;

/** Andante downloads nothing, so a file opens from LinkedIn. One with no URL of its own opens in the conversation there. */
function Attached({
  file: { name, kind, reference },
  threadId,
}: {
  file: Message['attachments'][number];
  threadId: string;
}): ReactNode {
  return (
    <>
      {' · '}
      <Outside href={reference?.startsWith('https://') ? reference : threadUrl(threadId)}>
        attached: {attachmentName({ name, kind })}
      </Outside>
    </>
  );
}

function Bubble({
  message,
  conversation: { group, participants, threadId },
}: {
  message: Message;
  conversation: Conversation;
}): ReactNode {
  const { direction, text, form, sentAt, seenAt, attachments, reactions, senderId } = message;
  const notes = [
    group && participants.find(({ personId }) => personId === senderId)?.name,
    message.sentBy && `by ${message.sentBy}`,
    message.approvedBy && `approved by ${message.approvedBy}`,
    form === 'edited' && 'edited',
    seenAt && 'seen',
    ...reactions.map(({ emoji }) => emoji),
  ];
  return (
    <div className={`bubble ${direction}`}>
      <p className="text" dir="auto">
        {form === 'recalled' ? <i>This message was recalled.</i> : text}
      </p>
      <small>
        <When at={sentAt} />
        {notes.filter(Boolean).map((note) => ` · ${note}`)}
        {attachments.map((file) => (
          <Attached key={[file.name, file.reference].join()} file={file} threadId={threadId} />
        ))}
        {attachments.length > 0 && (
          <>
            {' · '}
            <Outside href={threadUrl(threadId)}>on LinkedIn ↗</Outside>
          </>
        )}
      </small>
    </div>
  );
}

function Messages({ conversation }: { conversation: Conversation }): ReactNode {
  const { id } = conversation;
  const [limit, setLimit] = useState(50);
  return (
    <Loaded
      query={useApi('GET /conversations/:id/messages', { params: { id }, query: { order: 'desc', limit } })}
    >
      {({ messages, pending, nextCursor }) => (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        <div className="messages" role="log" aria-label="Messages" tabIndex={0}>
          <div className="stack">
            {nextCursor && limit < 1000 && (
              <button type="button" className="quiet" onClick={() => setLimit(1000)}>
                Show earlier messages
              </button>
            )}
            {messages.toReversed().map((message) => (
              <Bubble key={message.id} message={message} conversation={conversation} />
            ))}
            {pending.map((action) => (
              <PendingReply key={action.id} action={action} />
            ))}
          </div>
        </div>
      )}
    </Loaded>
  );
}

function Actions({
  id,
  unreadCount,
  unanswered,
  dismissed,
  snoozedUntil,
  lastMessage,
  userId,
}: Conversation & { userId?: string }): ReactNode {
  const params = { id };
  const dismiss = (dismissed: boolean): Promise<unknown> =>
    api.call('PATCH /conversations/:id', { params, body: { dismissed, messageId: lastMessage?.id } });
  const snooze = (until: string | null = null): Promise<unknown> =>
    api.call('PATCH /conversations/:id', {
      params,
      body: { snoozedUntil: until, messageId: lastMessage?.id },
    });
  return (
    <>
      {snoozedUntil && !unanswered ? (
        <ActionButton label="End snooze" needs="approver" run={() => snooze(null)} />
      ) : (
        <LaterButton
          label="Snooze"
          needs="approver"
          draft={`snooze:${id}`}
          question="Show it again"
          path="snoozedUntil"
          note="The conversation then returns as waiting for your reply. It returns earlier if they write."
          submit="Snooze conversation"
          run={snooze}
        />
      )}
      {unanswered ? (
        <span data-key="e">
          <ActionButton label="No reply needed" needs="approver" run={() => dismiss(true)} />
        </span>
      ) : (
        dismissed && <ActionButton label="Needs a reply" needs="approver" run={() => dismiss(false)} />
      )}
      {unreadCount > 0 && (
        <ActionButton
          label="Mark as read"
          run={() => api.call('POST /conversations/:id/read', { params, userId })}
        />
      )}
    </>
  );
}

/** `listed` is shown until the conversation has loaded. The reply field renders immediately, so no key press is lost. */
export function Thread({ id, listed }: { id: string; listed?: Conversation }): ReactNode {
  const query = useApi('GET /conversations/:id', { params: { id } });
  const conversation = query.data?.conversation ?? (query.error ? undefined : listed);
  const account = useAccounts()?.find((one) => one.id === conversation?.accountId);
  if (!conversation && query.error) return <Problem error={query.error} />;
  return (
    <>
      <Card
        title={conversation ? titleOf(conversation) : 'Conversation'}
        lead={!conversation?.group && conversation?.participants[0]?.headline}
        actions={conversation && <Actions {...conversation} userId={account?.userId} />}
      >
        {conversation ? (
          <Messages conversation={conversation} />
        ) : (
          <Loaded query={query}>{() => null}</Loaded>
        )}
        {conversation?.canReply === false ? (
          <small>LinkedIn does not allow replies in this conversation.</small>
        ) : (
          <ReplyForm
            id={id}
            name={account?.name}
            personIds={conversation?.participants.map(({ personId }) => personId)}
          />
        )}
      </Card>
      {query.data && <Beside {...query.data.conversation} />}
    </>
  );
}
