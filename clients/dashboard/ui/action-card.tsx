import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Reply } from '../../../api/contract/operations.js';
import { when, words } from '../format.js';
import { Badge, When } from './bits.js';
import { Enclosures } from './enclosures.js';
import { Card } from './page.js';

export type Action = Reply<'GET /actions/:id'>['action'];

const KINDS: Partial<Record<Action['type'], string>> = { send: 'Message', connect: 'Invitation' };

/** When a scheduled message leaves, and on which condition. */
export function scheduleOf({
  sendAt,
  evenIfTheyWrite,
}: Pick<Action, 'sendAt' | 'evenIfTheyWrite'>): string | null {
  return sendAt && `Due ${when(sendAt)}, ${evenIfTheyWrite ? 'even if' : 'unless'} they write first`;
}

interface ActionCardProps {
  action: Action;
  /** Set only for an approval, whose card shows its own links to the campaign and the conversation. */
  state?: 'open' | 'closed';
  /** Badges are beside the title, where they can appear without moving anything else. */
  badges?: readonly string[];
  children: ReactNode;
}

export function ActionCard({ action, state, badges = [], children }: ActionCardProps): ReactNode {
  const { type, person, campaignId, conversationId, createdAt } = action;
  return (
    <div data-item={action.id} data-state={state} tabIndex={-1}>
      <Card
        title={[KINDS[type] ?? words(type), person?.name].filter(Boolean).join(': ')}
        lead={
          <>
            {person?.headline && `${person.headline} · `}
            <When at={createdAt} />
          </>
        }
        actions={
          <>
            {badges.map((badge) => (
              <Badge key={badge} status={badge} />
            ))}
            {!state && conversationId && <Link href={`/inbox/${conversationId}`}>Conversation</Link>}
            {!state && campaignId && <Link href={`/campaigns/${campaignId}`}>Campaign</Link>}
          </>
        }
      >
        <Enclosures action={action} />
        {children}
      </Card>
    </div>
  );
}
