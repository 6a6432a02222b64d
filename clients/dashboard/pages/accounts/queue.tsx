import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Reply } from '../../../../api/contract/operations.js';
import { pageOf } from '../../../../core/jobs/job.js';
import { useApi } from '../../api.js';
import { count, counted, words } from '../../format.js';
import { Lines } from '../../ui/bits.js';
import { WhyItWaits } from '../../ui/job.js';
import { Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

type AccountQueue = Reply<'GET /accounts/:userId/queue'>;
type Queued = AccountQueue['queue'][number];
type Spender = AccountQueue['spent'][number];

const ROWS_PER_PAGE = 10;

const CLASSES: Record<Queued['class'], string> = {
  direct: 'Direct call',
  follow_up: 'Follow-up',
  first_approach: 'First contact',
  background: 'Background read',
  watch: 'Watch',
};

/** The step that spends each budget. */
const STEPS: Record<Queued['budget'], string> = {
  profile: 'profile read',
  search: 'search page',
  invitation: 'invitation',
  message: 'message',
  engagement: 'engagement',
  other: 'other request',
};

function Work({ jobId, kind, name }: Pick<Spender, 'jobId' | 'kind' | 'name'>): ReactNode {
  if (!jobId || !kind) return <Lines main={jobId ? 'Deleted job' : 'Direct calls'} />;
  const page = pageOf({ id: jobId, kind, campaignId: null });
  const label = name ?? words(kind);
  return <Lines main={page === '/' ? label : <Link href={page}>{label}</Link>} sub={name && words(kind)} />;
}

function describeUse({ used }: Spender): string {
  return (Object.entries(used) as [Queued['budget'], number][])
    .filter(([, steps]) => steps > 0)
    .map(([budget, steps]) => counted(steps, STEPS[budget]))
    .join(', ');
}

/** The API gives all rows at once, and an account can have a thousand jobs. */
function PagedTable<Row>({ rows, ...table }: Parameters<typeof Table<Row>>[0]): ReactNode {
  const [chosen, setStart] = useState(0);
  const start = chosen < rows.length ? chosen : 0;
  const end = start + ROWS_PER_PAGE;
  const paging = {
    back: start > 0 ? (): void => setStart(start - ROWS_PER_PAGE) : undefined,
    forward: end < rows.length ? (): void => setStart(end) : undefined,
  };
  return <Table {...table} rows={rows.slice(start, end)} paging={paging} />;
}

export function Queue({ userId }: { userId: string }): ReactNode {
  return (
    <Loaded query={useApi('GET /accounts/:userId/queue', { params: { userId } })}>
      {({ queue, spent }) => (
        <>
          <h3>Queue</h3>
          <PagedTable
            rows={queue.map((item, index) => ({ ...item, place: index + 1 }))}
            empty={<small>Nothing is waiting for a turn on this account.</small>}
            columns={{
              Order: ({ place }) => count(place),
              Job: (item) => <Work {...item} />,
              'Next step': (item) => (
                <Lines
                  main={words(STEPS[item.budget])}
                  sub={`${CLASSES[item.class]}${item.kind === 'outreach' ? `, ${counted(item.count, 'lead')}` : ''}`}
                />
              ),
              'Waiting for': ({ waiting }) =>
                waiting ? <WhyItWaits waiting={waiting} /> : 'Nothing. It is running now.',
            }}
          />
          {spent.length > 0 && <h3>Today's usage by job</h3>}
          <PagedTable rows={spent} columns={{ Job: (spender) => <Work {...spender} />, Used: describeUse }} />
        </>
      )}
    </Loaded>
  );
}
