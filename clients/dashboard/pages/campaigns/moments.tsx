import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { words } from '../../format.js';
import { Lines, When } from '../../ui/bits.js';

type Lead = Reply<'GET /campaigns/:id/leads'>['leads'][number];

const MOMENTS: Record<string, string> = {
  'connect: completed': 'Invited',
  'send: completed': 'Messaged',
  'visit: completed': 'Visited the profile',
  'follow: completed': 'Followed',
  'like: completed': 'Liked a post',
  'withdraw: completed': 'Withdrew the invitation',
  'settled: trust_list': 'The list was believed',
  'settled: trust_linkedin': 'LinkedIn was believed',
  'branch: true': 'Took the first branch',
  'branch: false': 'Took the other branch',
};

export function Moments({ lead }: { lead: Pick<Lead, 'timeline' | 'nextStep'> }): ReactNode {
  return (
    <ol className="timeline">
      {lead.timeline.map(({ at, what }) => (
        <li key={at + what}>
          <Lines main={MOMENTS[what] ?? words(what)} sub={<When at={at} />} />
        </li>
      ))}
      {lead.nextStep && <li className="soft">Next: {lead.nextStep.type}</li>}
    </ol>
  );
}
