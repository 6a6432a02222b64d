import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Reply } from '../../../../api/contract/operations.js';
import { api, useAccounts, useApi } from '../../api.js';
import { Badge, When } from '../../ui/bits.js';
import { ActionButton } from '../../ui/buttons.js';
import { AsTyped, Form, TextArea, type Values } from '../../ui/form.js';
import { WhyItWaits } from '../../ui/job.js';
import { Card } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';

type Conversation = Reply<'GET /conversations/:id'>['conversation'];
type Message = Reply<'GET /conversations/:id/messages'>['messages'][number];

export const titleOf = ({ title, participants }: Conversation): string =>
  title ?? (participants.map(({ name }) => name).join(', ') || 'LinkedIn member');

function Bubble({ message, sender }: { message: Message; sender?: string }): ReactNode {
  const { direction, text, form, sentAt, seenAt, attachments, reactions } = message;
  const notes = [
    sender,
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

/** A reply that has not arrived yet says so, or its writer would send it again. */
function Unsent({ actionId }: { actionId: string }): ReactNode {
  const action = useApi('GET /actions/:id', { params: { id: actionId } }).data?.action;
  if (!action || action.status === 'completed') return null;
  return (
    <div className="notice warn" role="status">
      <p className="text">{action.text}</p>
      <div className="row">
        <Badge status={action.status} /> {action.error?.message ?? <WhyItWaits waiting={action.waiting} />}
      </div>
    </div>
  );
}

export function Thread({ id }: { id: string }): ReactNode {
  const accounts = useAccounts();
  const [sent, setSent] = useState<string[]>([]);
  return (
    <Loaded query={useApi('GET /conversations/:id', { params: { id } })}>
      {({ conversation }) => {
        const { userId, name } = accounts?.find((account) => account.id === conversation.accountId) ?? {};
        async function reply(values: Values, idempotencyKey: string): Promise<void> {
          const body = {
            conversationId: id,
            message: values.text('message') ?? '',
            asTyped: values.isOn('asTyped'),
          };
          const { action } = await api.call('POST /send', { userId, idempotencyKey, body });
          setSent([...sent, action.id]);
        }
        return (
          <Card
            title={titleOf(conversation)}
            lead={!conversation.group && conversation.participants[0]?.headline}
            actions={
              <>
                {conversation.unreadCount > 0 && (
                  <ActionButton
                    label="Mark as read"
                    run={() => api.call('POST /conversations/:id/read', { params: { id }, userId })}
                  />
                )}
                <Link href="/inbox" className="button narrow-only">
                  Back
                </Link>
              </>
            }
          >
            <Messages conversation={conversation} />
            {sent.map((actionId) => (
              <Unsent key={actionId} actionId={actionId} />
            ))}
            {conversation.canReply ? (
              <Form submit="Send" onSubmit={reply} clears>
                <TextArea label={`Reply as ${name ?? 'yourself'}`} name="message" required dir="auto" />
                <AsTyped />
              </Form>
            ) : (
              <small>LinkedIn takes no reply in this conversation.</small>
            )}
          </Card>
        );
      }}
    </Loaded>
  );
}
