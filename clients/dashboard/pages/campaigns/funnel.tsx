import type { ReactNode } from 'react';
import { useAccounts } from '../../api.js';
import { count, percent, words } from '../../format.js';
import { Figures, Lines, Meter } from '../../ui/bits.js';
import { DayChart } from '../../ui/day-chart.js';
import { Card } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Verdict } from '../results/verdict.js';
import { InMailResults } from './inmail.js';
import { positionOf } from './steps.js';
import { useFunnel } from './use-funnel.js';

const STAGES = ['leads', 'invited', 'accepted', 'messaged', 'replied'] as const;

type Rates = { accepted: number; replied: number; acceptanceRate: number | null; replyRate: number | null };

const RATE_COLUMNS = {
  Accepted: (row: Rates): string => `${count(row.accepted)} (${percent(row.acceptanceRate)})`,
  Replied: (row: Rates): string => `${count(row.replied)} (${percent(row.replyRate)})`,
};

/** An invitation's note is judged by acceptances, and any other text by replies. */
function describeResult({ accepted, replied, acceptanceRate, replyRate }: Rates): string {
  return acceptanceRate === null
    ? `${count(replied)} replied (${percent(replyRate)})`
    : `${count(accepted)} accepted (${percent(acceptanceRate)})`;
}

export function Funnel({ id }: { id: string }): ReactNode {
  const accounts = useAccounts();
  return (
    <Loaded query={useFunnel(id)}>
      {({ funnel: { total, byStep, byDay, byVariant, bySender, comparisons, inmail, timeZone } }) => (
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
            <Card title="By day" lead={`Leads at each stage per day, in the time zone ${timeZone}.`}>
              <Figures
                figures={{
                  'Acceptance rate': percent(total.acceptanceRate),
                  'Reply rate': percent(total.replyRate),
                }}
              />
              {byDay.length > 0 ? (
                <DayChart days={byDay} series={['invited', 'messaged', 'replied']} />
              ) : (
                <Empty title="Nothing has been sent yet" />
              )}
            </Card>
          </div>
          {inmail && <InMailResults {...inmail} />}
          {byVariant.length > 0 && (
            <Card title="Variants">
              <Table
                rows={byVariant}
                columns={{
                  Variant: (row) => (
                    <Lines
                      main={`${row.variant}, step ${positionOf(byStep, row.stepId)}`}
                      sub={row.text ?? 'An earlier text, which is no longer sent'}
                    />
                  ),
                  Sent: (row) => count(row.sent),
                  Result: describeResult,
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
                  Sender: (row) => accounts?.find(({ userId }) => userId === row.userId)?.name ?? row.userId,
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
