import { keepPreviousData, type UseQueryOptions, useQuery } from '@tanstack/react-query';
import { type ReactNode, useId, useState } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { count, counted, day, nameOf, words } from '../../format.js';
import { Figures, Lines } from '../../ui/bits.js';
import { DayChart } from '../../ui/day-chart.js';
import { Card } from '../../ui/page.js';
import { useSearch } from '../../ui/search.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Assumptions } from './assumptions.js';
import type { Corrections, RowCorrection } from './corrections.js';
import { Lacking } from './lacking.js';
import { NextSteps } from './next-steps.js';

export type Previewed = Reply<'POST /campaigns/preview'> &
  Partial<Pick<Reply<'POST /campaigns/:id/preview'>, 'touches' | 'nextSteps'>>;

export const FIRST_PAGE = { limit: 10, order: 'problems' } as const;

export type PreviewSource = (
  query: typeof FIRST_PAGE & { q?: string; cursor?: string },
  corrections?: RowCorrection[],
) => Promise<Previewed>;

type PreviewedLead = Previewed['leads'][number];

function SenderOf({ sender }: PreviewedLead): ReactNode {
  return (
    sender && <Lines main={sender.name} sub={!sender.isCertain && 'Or the first sender that has capacity'} />
  );
}

function TextsOf({ skipped, texts }: PreviewedLead): ReactNode {
  if (skipped) return <span className="soft">Skipped. {skipped.message}</span>;
  if (texts.length === 0) return <span className="soft">No text.</span>;
  return texts.map(({ stepId, type, onlyIf, variant, subject, text, held, cleaned }) => (
    <p key={stepId} className="text">
      <small>
        {[words(type), variant].filter(Boolean).join(' ')}
        {onlyIf.length > 0 && <b>, if {onlyIf.join(' and ')}</b>}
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
          {to === null
            ? `${variable}: “${from}” is treated as empty`
            : `${variable}: “${to}”, cleaned from “${from}”`}
        </small>
      ))}
    </p>
  ));
}

const sum = (counts: Record<string, number> | null): number =>
  Object.values(counts ?? {}).reduce((all, leads) => all + leads, 0);

const EFFECTS = {
  passOver: 'Skip a removed step',
  miss: 'Are already past a new step',
  approved: 'Need approval again',
  changeSender: 'Move to another sender',
  keepSender: 'Finish with their old sender',
};

function Touches({
  touches,
  children,
}: {
  touches: NonNullable<Previewed['touches']>;
  children: ReactNode;
}): ReactNode {
  const effects = Object.entries(EFFECTS).map(([name, label]) => [
    label,
    touches[name as keyof typeof EFFECTS],
  ]);
  return (
    <Card
      title={`This change affects ${counted(touches.leads, 'lead')}`}
      lead="Nothing has been saved yet. Leads that have ended are not affected."
      actions={children}
    >
      <Figures
        figures={{
          'In progress': touches.underWay,
          'Not started': touches.queued,
          ...Object.fromEntries(effects.filter(([, leads]) => leads)),
        }}
      />
    </Card>
  );
}

function Forecast({
  preview: { total, skipped, held, forecast },
  children,
}: {
  preview: Previewed;
  children?: ReactNode;
}): ReactNode {
  return (
    <Card title="Forecast" lead="Nothing has been sent." actions={children}>
      <Figures
        figures={{
          Leads: total,
          'May be held': sum(held),
          Skipped: sum(skipped),
          'Last invitation': forecast.lastInvitationAt && day(forecast.lastInvitationAt),
          'Ends by': forecast.finishAt && day(forecast.finishAt),
        }}
      />
      {forecast.days.length > 0 && (
        <DayChart days={forecast.days} series={['invitations', 'messages', 'engagements']} />
      )}
      {sum(skipped) > 0 && (
        <small>
          {Object.entries(skipped).map(([reason, leads]) => `${words(reason)}: ${count(leads)} skipped. `)}
        </small>
      )}
      <Assumptions assumptions={forecast.assumptions} />
    </Card>
  );
}

interface PreviewProps {
  load: PreviewSource;
  /** Its first page, if that has been loaded. */
  first?: Previewed;
  /** Without these, it does not ask for the values that leads lack. */
  corrections?: Corrections;
  /** For a started campaign, the preview shows which leads the change affects instead of a forecast. */
  hasBegun?: boolean;
  children?: ReactNode;
}

export function Preview({ load, first, corrections, hasBegun, children }: PreviewProps): ReactNode {
  const id = useId();
  const rows = corrections?.rows;
  const [firstRows] = useState(rows);
  const [q, searchField] = useSearch('Find a lead', 'Name, email or URL');
  const [trail, setTrail] = useState({ q, cursors: [] as string[] });
  const cursors = trail.q === q ? trail.cursors : [];
  // A preview reads the whole list, so it is not polled.
  const pageAt = (query: { q?: string; cursor?: string }): UseQueryOptions<Previewed> => ({
    queryKey: ['preview', id, rows, query],
    queryFn: () => load({ ...FIRST_PAGE, ...query }, rows),
    initialData: rows === firstRows && !query.q && !query.cursor ? first : undefined,
    placeholderData: keepPreviousData,
    staleTime: 'static',
    refetchInterval: false,
    gcTime: 0,
  });
  const whole = useQuery(pageAt({}));
  const page = useQuery(pageAt({ q: q || undefined, cursor: cursors.at(-1) }));
  const next = !page.isPlaceholderData && page.data?.nextCursor;
  const paging = {
    back: cursors.length > 0 ? (): void => setTrail({ q, cursors: cursors.slice(0, -1) }) : undefined,
    forward: next ? (): void => setTrail({ q, cursors: [...cursors, next] }) : undefined,
  };
  return (
    <>
      {whole.data?.warnings.map(({ reason, message }) => (
        <p key={reason} className="notice warn">
          {message}
        </p>
      ))}
      {corrections && corrections.rows.length > 0 && (
        <p className="notice warn" role="status">
          This preview uses the values that you entered for {counted(corrections.rows.length, 'lead')}. They
          are saved to the list when you save or start the campaign.{' '}
          <button type="button" className="link" onClick={corrections.discard}>
            Discard them
          </button>
        </p>
      )}
      <Loaded query={whole}>
        {(preview) =>
          hasBegun && preview.touches ? (
            <Touches touches={preview.touches}>{children}</Touches>
          ) : (
            <Forecast preview={preview}>{children}</Forecast>
          )
        }
      </Loaded>
      {hasBegun && <NextSteps rows={whole.data?.nextSteps} />}
      <Card
        title={`What each lead would ${hasBegun ? 'still ' : ''}get`}
        lead="Leads with a problem are listed first."
        actions={searchField}
      >
        <Loaded query={page}>
          {({ leads }) => (
            <Table
              rows={leads}
              paging={paging}
              empty={<Empty title="No matching leads" />}
              columns={{
                Lead: (lead) => <Lines main={nameOf(lead)} sub={lead.company} />,
                Sender: (lead) => <SenderOf {...lead} />,
                Texts: (lead) => (
                  <>
                    <TextsOf {...lead} />
                    {corrections && (
                      <Lacking
                        draft="previewed-values"
                        personId={lead.personId}
                        lacks={lead.texts.flatMap(({ held }) => held?.lacks ?? [])}
                        give={async (values) => corrections.add(lead.personId, values)}
                      />
                    )}
                  </>
                ),
              }}
            />
          )}
        </Loaded>
      </Card>
    </>
  );
}
