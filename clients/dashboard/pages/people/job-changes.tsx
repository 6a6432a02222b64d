import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { describeJob, describeJobChange } from '../../../../core/people/job-change.js';
import { usePage } from '../../api.js';
import { Lines, Outside, When } from '../../ui/bits.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

export function ChangesOfPerson({ changes }: { changes: Reply<'GET /people/:id'>['jobChanges'] }): ReactNode {
  return changes.map((change) => (
    <Lines
      key={`${change.noticedAt} ${describeJobChange(change)}`}
      main={describeJobChange(change)}
      sub={
        <>
          Noticed <When at={change.noticedAt} />
        </>
      }
    />
  ));
}

export function JobChanges(): ReactNode {
  const [page, paging] = usePage('GET /job-changes', { query: {} });
  return (
    <Loaded query={page}>
      {({ jobChanges }) => (
        <Table
          rows={jobChanges}
          paging={paging}
          empty={
            <Empty title="No job changes yet">
              Andante detects a job change when it reads a stored profile again. To check a list regularly,
              create a schedule.
            </Empty>
          }
          columns={{
            Person: ({ person }) => <Outside href={person.profileUrl}>{person.name}</Outside>,
            Job: ({ before, after }) => (
              <Lines main={describeJob(after)} sub={`Was ${describeJob(before)}`} />
            ),
            Noticed: ({ noticedAt }) => <When at={noticedAt} />,
          }}
        />
      )}
    </Loaded>
  );
}
