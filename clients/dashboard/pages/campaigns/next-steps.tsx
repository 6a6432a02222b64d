import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { describeDuration, MINUTE, SECOND } from '../../../../core/time.js';
import { count, when } from '../../format.js';
import { Lines } from '../../ui/bits.js';
import { Card } from '../../ui/page.js';
import { Table } from '../../ui/table.js';
import { describeStep } from './step-names.js';

type NextStep = Reply<'POST /campaigns/:id/preview'>['nextSteps'][number];

function describeTime({ afterAcceptance, waitSeconds, earliest, latest }: NextStep): string {
  if (afterAcceptance && latest) return `When they accept, and at the latest ${when(latest)}`;
  if (!earliest || !latest)
    return waitSeconds > 0
      ? `${describeDuration(waitSeconds * SECOND)} after they accept`
      : 'When they accept';
  const isDue = (time: string): boolean => Date.parse(time) < Date.now() + MINUTE;
  if (isDue(latest)) return 'At once';
  const first = isDue(earliest) ? 'now' : when(earliest);
  return first === when(latest) ? first : `Between ${first} and ${when(latest)}`;
}

function WhatIsNext({ next, misses }: NextStep): ReactNode {
  return (
    <Lines
      main={next ? describeStep(next) : 'Nothing more: their sequence ends'}
      sub={misses.length > 0 && `They will not get: ${misses.map(describeStep).join('; ')}`}
    />
  );
}

/** What an edit leaves for the leads that are under way. */
export function NextSteps({ rows = [] }: { rows?: NextStep[] }): ReactNode {
  if (rows.length === 0) return null;
  return (
    <Card
      title="What comes next"
      lead="A pause, a hold or the sender's pace can make a step later than this."
    >
      <Table
        rows={rows}
        columns={{
          'Now at': ({ at }) => (at ? describeStep(at) : 'Past the last step'),
          Leads: ({ leads }) => count(leads),
          'Next, after this change': WhatIsNext,
          When: describeTime,
        }}
      />
    </Card>
  );
}
