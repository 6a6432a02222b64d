import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { words } from '../../format.js';
import { Lines, When } from '../../ui/bits.js';
import { STEP_NAMES } from './sequence-editor.js';

type Lead = Reply<'GET /campaigns/:id/leads'>['leads'][number];
type Shown = Pick<Lead, 'timeline' | 'nextStep' | 'stepAfterWait'>;

const MOMENTS: Record<string, string> = {
  'connect: completed': 'Invited',
  'send: completed': 'Messaged',
  'visit: completed': 'Visited the profile',
  'follow: completed': 'Followed',
  'like: completed': 'Liked a post',
  'withdraw: completed': 'Withdrew the invitation',
  'ended: completed': 'Reached the end of the sequence',
  'ended: replied': 'The reply ended the sequence',
  'settled: trust_list': 'The list was believed',
  'settled: trust_linkedin': 'LinkedIn was believed',
  'branch: true': 'Took the first branch',
  'branch: false': 'Took the other branch',
};

function describeNext({ nextStep, stepAfterWait }: Shown): string {
  const names = [nextStep?.type, stepAfterWait].flatMap(
    (one) => STEP_NAMES[one as keyof typeof STEP_NAMES] ?? [],
  );
  return `Next: ${names.join(', then ')}`;
}

export function Moments({ lead }: { lead: Shown }): ReactNode {
  return (
    <ol className="timeline">
      {lead.timeline.map(({ at, what }) => (
        <li key={at + what}>
          <Lines main={MOMENTS[what] ?? words(what)} sub={<When at={at} />} />
        </li>
      ))}
      {lead.nextStep && <li className="soft">{describeNext(lead)}</li>}
    </ol>
  );
}
