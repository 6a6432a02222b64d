import { type ReactNode, useState } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { api, useAccounts, useApi } from '../../api.js';
import { When } from '../../ui/bits.js';
import { ActionButton } from '../../ui/buttons.js';
import { Card } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Beside } from './beside.js';
import { ReplyForm } from './reply.js';

export type Conversation = Reply<'GET /conversations/:id'>['conversation'];
type Message = Reply<'GET /conversations/:id/messages'>['messages'][number];

export const titleOf = ({ title, participants }: Conversation): string =>
  title ?? (participants.map(({ name }) => name).join(', ') || 'LinkedIn member');

function Bubble({ message, sender }: { message: Message; sender?: string }): ReactNode {
  const { direction, text, form, sentAt, seenAt, attachments, reactions } = message;
  const notes = [
    sender,
    message.sentBy && `by ${message.sentBy}`,
    message.approvedBy && `approved by ${message.approvedBy}`,
    form === 'edited' && 'edited',
    seenAt && 'seen',
    ...attachments.map(({ name, kind }) => `attached: ${name ?? kind}`),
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
      </small>
    </div>
  );
}

function Messages({ conversation: { id, group, participants } }: { conversation: Conversation }): ReactNode {
  const [limit, setLimit] = useState(50);
  const senderOf = ({ senderId }: Message): string | undefined =>
    group ? participants.find(({ personId }) => personId === senderId)?.name : undefined;
  return (
    <Loaded
      query={useApi('GET /conversations/:id/messages', { params: { id }, query: { order: 'desc', limit } })}
    >
      {({ messages, nextCursor }) => (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        <div className="messages" role="log" aria-label="Messages" tabIndex={0}>
          <div className="stack">
            {nextCursor && limit < 1000 && (
              <button type="button" className="quiet" onClick={() => setLimit(1000)}>
                Show earlier messages
              </button>
            )}
            {messages.toReversed().map((message) => (
              <Bubble key={message.id} message={message} sender={senderOf(message)} />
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
  lastMessage,
  userId,
}: Conversation & { userId?: string }): ReactNode {
  const params = { id };
  const [wasDismissed, setDismissed] = useState(false);
  async function dismiss(dismissed: boolean): Promise<void> {
    await api.call('PATCH /conversations/:id', { params, body: { dismissed, messageId: lastMessage?.id } });
    setDismissed(dismissed);
  }
  return (
    <>
      {unanswered ? (
        <span data-key="e">
          <ActionButton label="Needs no answer" run={() => dismiss(true)} />
        </span>
      ) : (
        wasDismissed && <ActionButton label="Needs an answer after all" run={() => dismiss(false)} />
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

export function Thread({ id }: { id: string }): ReactNode {
  const accounts = useAccounts();
  return (
    <Loaded query={useApi('GET /conversations/:id', { params: { id } })}>
      {({ conversation }) => {
        const { userId, name } = accounts?.find((account) => account.id === conversation.accountId) ?? {};
        return (
          <>
            <Card
              title={titleOf(conversation)}
              lead={!conversation.group && conversation.participants[0]?.headline}
              actions={<Actions {...conversation} userId={userId} />}
            >
              <Messages conversation={conversation} />
              {conversation.canReply ? (
                <ReplyForm id={id} userId={userId} name={name} />
              ) : (
                <small>LinkedIn takes no reply in this conversation.</small>
              )}
            </Card>
            <Beside {...conversation} />
          </>
        );
      }}
    </Loaded>
  );
}
