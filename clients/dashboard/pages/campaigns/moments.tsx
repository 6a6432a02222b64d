import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { STEP_KINDS, STEP_TYPES } from '../../../../core/outreach/step-kinds.js';
import { words } from '../../format.js';
import { Lines, When } from '../../ui/bits.js';

type Lead = Reply<'GET /campaigns/:id/leads'>['leads'][number];
type Shown = Pick<Lead, 'timeline' | 'nextStep' | 'stepAfterWait'>;

/** By event, and then by outcome. */
const MOMENTS: Record<string, Record<string, string>> = {
  connect: { completed: 'Invited', already_pending: 'An invitation was already pending' },
  send: { completed: 'Messaged' },
  visit: { completed: 'Visited the profile' },
  follow: { completed: 'Followed' },
  like: { completed: 'Liked a post' },
  withdraw: { completed: 'Withdrew the invitation' },
  ended: { completed: 'Reached the end of the sequence', replied: 'The reply ended the sequence' },
  settled: { trust_list: 'Settled by trusting the list', trust_linkedin: 'Settled by trusting LinkedIn' },
  ask: {
    asked: 'Asked for an answer',
    answered: 'Received the answer',
    timed_out: 'Timed out without an answer',
  },
  branch: {
    true: 'The condition was true, so the lead took the “Then” branch',
    false: 'The condition was false, so the lead took the “Otherwise” branch',
  },
};

const STEP_NAMES = Object.fromEntries(STEP_TYPES.map((type) => [type, STEP_KINDS[type].label]));
const EVENTS: Record<string, string> = { ...STEP_NAMES, connect: 'Invitation', send: 'Message' };

function describeMoment({ event, outcome }: Lead['timeline'][number]): string {
  if (!outcome) return event === 'began' ? 'Started' : words(event);
  return MOMENTS[event]?.[outcome] ?? `${EVENTS[event] ?? words(event)}: ${words(outcome)}`;
}

function describeNext({ nextStep, stepAfterWait }: Shown): string {
  const names = [nextStep?.type, stepAfterWait].flatMap((one) => STEP_NAMES[one ?? ''] ?? []);
  return `Next: ${names.join(', then ')}`;
}

export function Moments({ lead }: { lead: Shown }): ReactNode {
  return (
    <ol className="timeline">
      {lead.timeline.map((moment, index) => (
        <li key={index}>
          <Lines main={describeMoment(moment)} sub={<When at={moment.at} />} />
          {moment.subject && <small>Subject: {moment.subject}</small>}
          {moment.text && <p className="text">{moment.text}</p>}
        </li>
      ))}
      {lead.nextStep && <li className="soft">{describeNext(lead)}</li>}
    </ol>
  );
}
