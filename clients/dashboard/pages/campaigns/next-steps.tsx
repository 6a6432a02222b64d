import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { describeDuration, MINUTE, SECOND } from '../../../../core/time.js';
import { count, when } from '../../format.js';
import { Lines } from '../../ui/bits.js';
import { Card } from '../../ui/page.js';
import { Table } from '../../ui/table.js';
import { describePosition, describeStep } from './step-names.js';

type NextStep = Reply<'POST /campaigns/:id/preview'>['nextSteps'][number];

type Due = Omit<NextStep['ways'][number], 'holds'>;

function describeTime({ next, waitSeconds, earliest, latest }: Due): string {
  if (!earliest && !next) return 'Once their invitation is accepted or withdrawn';
  if (!earliest || !latest)
    return waitSeconds > 0
      ? `${describeDuration(waitSeconds * SECOND)} after they accept`
      : 'When they accept';
  const isDue = (time: string): boolean => Date.parse(time) < Date.now() + MINUTE;
  if (isDue(latest)) return 'Immediately';
  const first = isDue(earliest) ? 'now' : when(earliest);
  return first === when(latest) ? first : `Between ${first} and ${when(latest)}`;
}

function WhatIsNext(row: NextStep): ReactNode {
  const whatOf = ({ next }: Due): string => (next ? describeStep(next) : 'Nothing more: their sequence ends');
  return (
    <div className="stack close">
      {row.ways.length === 0 && <Lines main={whatOf(row)} sub={describeTime(row)} />}
      {row.ways.map((way) => (
        <Lines
          key={String(way.holds)}
          main={`${way.holds ? `If the condition in step ${describePosition(row.next?.position ?? '')} is true` : 'Otherwise'}: ${whatOf(way)}`}
          sub={describeTime(way)}
        />
      ))}
      {row.misses.length > 0 && (
        <p className="notice warn">They will not get: {row.misses.map(describeStep).join('; ')}</p>
      )}
    </div>
  );
}

/** Shows the next step of each lead in progress, as it would be after an edit. */
export function NextSteps({ rows = [] }: { rows?: NextStep[] }): ReactNode {
  if (rows.length === 0) return null;
  return (
    <Card title="What comes next" lead="A pause, a hold or the sender's pace can delay these steps.">
      <Table
        rows={rows}
        columns={{
          'Current step': ({ at }) => (at ? describeStep(at) : 'Past the last step'),
          Leads: ({ leads }) => count(leads),
          'Next step after this change': WhatIsNext,
        }}
      />
    </Card>
  );
}
