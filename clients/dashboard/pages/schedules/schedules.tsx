import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Reply } from '../../../../api/contract/operations.js';
import { useApi, usePage } from '../../api.js';
import { counted } from '../../format.js';
import { Badge, Lines, When } from '../../ui/bits.js';
import { LinkButton } from '../../ui/buttons.js';
import { Card, Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { TYPE_FORMS } from './type-forms.js';

export type Schedule = Reply<'GET /schedules/:id'>['schedule'];

const UNITS: Record<string, string> = { s: 'second', m: 'minute', h: 'hour', d: 'day', w: 'week' };

/** Turns `1w 3d` into "1 week 3 days". */
export const spelledOut = (duration: string): string =>
  duration
    .replace(
      /([\d.]+)([smhdw]) ?/g,
      (_whole, amount, unit) => `${counted(Number(amount), UNITS[unit] ?? '')} `,
    )
    .trim();

export const summaryOf = ({ type, every }: Schedule): string =>
  `${TYPE_FORMS[type].label}, every ${spelledOut(every).replace(/^1 (?=\w+$)/, '')}`;

export const addedBy = ({ type }: Schedule, added: number): string =>
  type === 'dossier' ? counted(added, 'dossier') : counted(added, 'new lead');

function LastRun({ schedule }: { schedule: Schedule }): ReactNode {
  const [last] = schedule.runs;
  return (
    last && (
      <Lines
        main={
          <>
            <Badge status={last.status} /> {addedBy(schedule, last.added)}
          </>
        }
        sub={last.error?.message ?? <When at={last.startedAt} />}
      />
    )
  );
}

export function SchedulesPage(): ReactNode {
  const [page, paging] = usePage('GET /schedules');
  return (
    <Page
      title="Schedules"
      lead="A schedule repeats a job, either to find new people or to watch people and companies for changes."
      actions={<LinkButton label="New schedule" kind="primary" href="/schedules/new" />}
    >
      <Card>
        <Loaded query={page}>
          {({ schedules }) => (
            <Table
              rows={schedules}
              paging={paging}
              empty={
                <Empty title="No schedules yet">
                  A schedule can add new people to a list every week, or tell you who has changed jobs.
                </Empty>
              }
              columns={{
                Schedule: (schedule) => (
                  <Lines
                    main={<Link href={`/schedules/${schedule.id}`}>{schedule.name}</Link>}
                    sub={summaryOf(schedule)}
                  />
                ),
                Status: ({ status, pauseMessage }) => (
                  <Lines main={<Badge status={status} />} sub={pauseMessage} />
                ),
                'Last run': (schedule) => <LastRun schedule={schedule} />,
                'Next run': ({ nextRunAt }) => <When at={nextRunAt} />,
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}

/** For a list's page. */
export function SchedulesOfList({ listId }: { listId: string }): ReactNode {
  const schedules = useApi('GET /schedules', { query: { listId } }).data?.schedules ?? [];
  return (
    <div className="row">
      {schedules.length > 0 && <span className="soft">Schedules</span>}
      {schedules.map(({ id, name, status }) => (
        <span key={id}>
          <Link href={`/schedules/${id}`}>{name}</Link> <Badge status={status} />
        </span>
      ))}
      <LinkButton label="Add leads on a schedule" kind="quiet" href={`/schedules/new/search/${listId}`} />
      <LinkButton label="Watch for job changes" kind="quiet" href={`/schedules/new/profiles/${listId}`} />
    </div>
  );
}
