import type { ReactNode } from 'react';
import type { Caps } from '../../../../core/pacing/pace.js';
import { useApi } from '../../api.js';
import { counted, percent, when } from '../../format.js';
import { Meter } from '../../ui/bits.js';
import { Loaded } from '../../ui/states.js';

export const CAPS = Object.entries({
  profilesPerDay: 'Profile reads',
  searchPagesPerDay: 'Search pages',
  messagesPerDay: 'Messages',
  engagementsPerDay: 'Likes, follows, posts',
  invitationsPerDay: 'Invitations',
  invitationsPerWeek: 'Invitations in 7 days',
  pendingInvitations: 'Pending invitations',
} satisfies Record<keyof Caps, string>) as [keyof Caps, string][];

export function Budget({ userId }: { userId: string }): ReactNode {
  return (
    <Loaded query={useApi('GET /usage', { userId })}>
      {({ usage, warmUpShare, resetsAt, requestsToday, restingUntil }) => (
        <>
          <div className="grid meters">
            {CAPS.map(([name, label]) => (
              <Meter key={name} label={label} value={usage[name].used} of={usage[name].cap} />
            ))}
          </div>
          <small>
            {counted(requestsToday, 'request')} today. Daily caps reset: {when(resetsAt)}.
            {warmUpShare < 1 && ` Warming up: the caps are at ${percent(warmUpShare)} of their full values.`}
            {restingUntil && ` LinkedIn rate-limited this account. Work resumes: ${when(restingUntil)}.`}
          </small>
        </>
      )}
    </Loaded>
  );
}
