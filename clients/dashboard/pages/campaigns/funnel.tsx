import type { ReactNode } from 'react';
import { useApi } from '../../api.js';
import { count, percent, words } from '../../format.js';
import { Figures, Meter } from '../../ui/bits.js';
import { DayChart } from '../../ui/day-chart.js';
import { Card } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Verdict } from '../results/verdict.js';
import { InMailResults } from './inmail.js';
import { positionOf } from './steps.js';

const STAGES = ['leads', 'invited', 'accepted', 'messaged', 'replied'] as const;

type Rates = { accepted: number; replied: number; acceptanceRate: number | null; replyRate: number | null };

const RATE_COLUMNS = {
  Accepted: (row: Rates): string => `${count(row.accepted)} (${percent(row.acceptanceRate)})`,
  Replied: (row: Rates): string => `${count(row.replied)} (${percent(row.replyRate)})`,
};

export function Funnel({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useApi('GET /campaigns/:id/funnel', { params: { id } })}>
      {({ funnel: { total, byStep, byDay, byVariant, bySender, comparisons, inmail } }) => (
        <>
          <div className="grid">
            <Card title="Funnel">
              {STAGES.map((stage) => (
                <Meter
                  key={stage}
                  label={words(stage)}
                  value={total[stage]}
                  of={total.leads}
                  figure={count(total[stage])}
                />
              ))}
            </Card>
            <Card title="By day">
              <Figures
                figures={{
                  'Acceptance rate': percent(total.acceptanceRate),
                  'Reply rate': percent(total.replyRate),
                }}
              />
              {byDay.length > 0 ? (
                <DayChart days={byDay} series={['invited', 'messaged', 'replied']} />
              ) : (
                <Empty title="Nothing is sent yet" />
              )}
            </Card>
          </div>
          {inmail && <InMailResults {...inmail} />}
          {byVariant.length > 0 && (
            <Card title="Variants">
              <Table
                rows={byVariant}
                columns={{
                  Variant: (row) => `${row.variant}, step ${positionOf(byStep, row.stepId)}`,
                  Sent: (row) => count(row.sent),
                  ...RATE_COLUMNS,
                }}
              />
              {comparisons.map((one) => (
                <Verdict key={one.stepId} comparison={one} step={positionOf(byStep, one.stepId)} />
              ))}
            </Card>
          )}
          {bySender.length > 1 && (
            <Card title="Senders">
              <Table
                rows={bySender}
                columns={{
                  Sender: (row) => row.userId,
                  Invited: (row) => count(row.invited),
                  ...RATE_COLUMNS,
                }}
              />
            </Card>
          )}
        </>
      )}
    </Loaded>
  );
}
