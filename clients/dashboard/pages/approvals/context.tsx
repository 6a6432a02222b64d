import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { scheduleOf } from '../../ui/action-card.js';
import { Facts, Outside, When } from '../../ui/bits.js';
import { describePosition } from '../campaigns/step-names.js';
import type { Approval } from './queue.js';

function ConversationSoFar({ conversation, type, person }: Approval): ReactNode {
  if (!conversation && type !== 'send') return null;
  if (!conversation)
    return (
      <small>
        {person?.memberId
          ? 'No earlier messages with this person are stored.'
          : 'Earlier messages cannot be shown, because Andante has not read this profile yet.'}
      </small>
    );
  const { id, hasEarlier, messages } = conversation;
  return (
    <div className="stack close" role="log" aria-label="The conversation so far">
      <small>
        <Link href={`/inbox/${id}`}>
          {hasEarlier ? 'Read the earlier messages' : 'Open the conversation'}
        </Link>
      </small>
      {messages.map(({ id, direction, senderName, text, form, attachmentNames, sentAt }) => (
        <div key={id} className={`bubble ${direction}`}>
          <p className="text" dir="auto">
            {form === 'recalled' ? <i>This message was recalled.</i> : text}
          </p>
          <small>
            {direction === 'out' ? 'Sent' : (senderName ?? person?.name ?? 'Received')} · <When at={sentAt} />
            {attachmentNames.map((name) => ` · attached: ${name}`)}
          </small>
        </div>
      ))}
    </div>
  );
}

/** Who sends the text, why, and what has been said before it. */
export function Context({ approval }: { approval: Approval }): ReactNode {
  const { sender, person, campaign, stepPosition, variant, createdBy, hasNewMessages, isRewritten } =
    approval;
  return (
    <>
      <Facts
        facts={[
          ['From', sender.name],
          ['To', person && <Outside href={person.profileUrl}>{person.name || person.profileUrl}</Outside>],
          ['Group members', approval.groupMembers.join(', ')],
          ['On', approval.postUrl && <Outside href={approval.postUrl}>This post</Outside>],
          ['Campaign', campaign && <Link href={`/campaigns/${campaign.id}`}>{campaign.name}</Link>],
          ['Step', stepPosition && describePosition(stepPosition)],
          ['Variant', variant],
          ['Drafted by', createdBy],
          ['Scheduled', scheduleOf(approval)],
        ]}
      />
      <ConversationSoFar {...approval} />
      {hasNewMessages && (
        <p className="notice warn">
          The conversation has new messages since this text was written. Check that the text still fits.
        </p>
      )}
      {isRewritten && (
        <p className="notice warn">
          An approver edited this text earlier. Check that it still fits this sender.
        </p>
      )}
    </>
  );
}
