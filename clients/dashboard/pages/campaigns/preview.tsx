import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { count, day, nameOf, words } from '../../format.js';
import { Figures, Lines } from '../../ui/bits.js';
import { DayChart } from '../../ui/day-chart.js';
import { Card } from '../../ui/page.js';
import { Table } from '../../ui/table.js';

export type Previewed = Reply<'POST /campaigns/preview'>;

function TextsOf({ skipped, texts }: Previewed['leads'][number]): ReactNode {
  if (skipped) return <span className="soft">Skipped. {skipped.message}</span>;
  return texts.map(({ stepId, type, variant, subject, text, held, cleaned }) => (
    <p key={stepId} className="text">
      <small>
        {words(type)} {variant}
      </small>
      {subject && <small>Subject: {subject}</small>}
      {held ? (
        <>
          <span className="badge warn">Held</span> {held.message}
        </>
      ) : (
        text
      )}
      {cleaned.map(({ variable, from, to }) => (
        <small key={variable}>
          {to === null ? `${variable}: “${from}” is no value` : `${variable}: “${to}”, from “${from}”`}
        </small>
      ))}
    </p>
  ));
}

export function Preview({
  preview: { leads, total, skipped, forecast },
  children,
}: {
  preview: Previewed;
  children: ReactNode;
}): ReactNode {
  const skips = Object.entries(skipped);
  return (
    <>
      <Card title="Forecast" lead="Nothing has been sent." actions={children}>
        <Figures
          figures={{
            Leads: total,
            Skipped: skips.reduce((sum, [, leads]) => sum + leads, 0),
            'Last invitation': forecast.lastInvitationAt && day(forecast.lastInvitationAt),
            'Ends by': forecast.finishAt && day(forecast.finishAt),
          }}
        />
        <DayChart days={forecast.days} series={['invitations', 'messages', 'engagements']} />
        <small>
          {skips.map(([reason, leads]) => `${words(reason)}: ${count(leads)} skipped. `)}
          {forecast.assumptions.join(' ')}
        </small>
      </Card>
      <Card title="What the first leads would get">
        <Table
          rows={leads}
          columns={{ Lead: (lead) => <Lines main={nameOf(lead)} sub={lead.company} />, Texts: TextsOf }}
        />
      </Card>
    </>
  );
}
