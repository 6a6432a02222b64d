import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Reply } from '../../../../api/contract/operations.js';
import { count } from '../../format.js';
import { Badge, Lines, When } from '../../ui/bits.js';
import { JobCard, JobControls, JobStatus } from '../../ui/job.js';
import { Card } from '../../ui/page.js';
import { Empty } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

export type Source = Reply<'GET /lists/:id'>['sources'][number];

/** A job that reads a list's profiles adds nobody to it. */
const fillers = (sources: readonly Source[]): Source[] => sources.filter(({ kind }) => kind !== 'profiles');

const notesOf = ({ error, missing, leftOut }: Source): string =>
  [...(error ? [error] : []), ...missing, ...leftOut].map(({ message }) => message).join(' ');

function SourceName({ id, kind, name }: Source): ReactNode {
  return kind === 'crawl' ? <Link href={`/campaigns/${id}`}>{name}</Link> : <bdi>{name}</bdi>;
}

/** Marks a list that is incomplete because one of its sources was. */
export function PartialBadge({ sources }: { sources: readonly Source[] }): ReactNode {
  return (
    fillers(sources).some(({ error, missing }) => error || missing.length > 0) && <Badge status="partial" />
  );
}

/** For a row of the Lists page. */
export function SourceStates({ name, sources }: { name: string; sources: readonly Source[] }): ReactNode {
  return sources.map((source) => {
    const { done, total } = source.progress;
    return (
      <div key={source.id}>
        <JobStatus job={source} />{' '}
        {(sources.length > 1 || source.name !== name) && <SourceName {...source} />}
        <small>
          {source.endedAt ? notesOf(source) : total > 0 && `${count(done)} of ${count(total)} so far`}
        </small>
      </div>
    );
  });
}

export function Sources({ sources }: { sources: readonly Source[] }): ReactNode {
  const ended = sources.filter(({ endedAt }) => endedAt);
  return (
    <>
      {sources
        .filter(({ endedAt }) => !endedAt)
        .map((job) => (
          <JobCard key={job.id} job={job}>
            <div className="row apart">
              <span className="soft">
                Source: <SourceName {...job} />
              </span>
              <div className="row">{job.kind !== 'crawl' && <JobControls job={job} />}</div>
            </div>
          </JobCard>
        ))}
      {ended.length > 0 && (
        <Card title="Sources">
          <Table
            rows={ended}
            columns={{
              Source: (job) => <Lines main={<SourceName {...job} />} sub={<When at={job.endedAt} />} />,
              Result: (job) => <Lines main={<JobStatus job={job} />} sub={notesOf(job)} />,
              Added: ({ added }) => added !== null && count(added),
            }}
          />
        </Card>
      )}
    </>
  );
}

/** Says whether rows are still to come. */
export function NoRows({ sources }: { sources: readonly Source[] }): ReactNode {
  const filling = fillers(sources);
  if (filling.some(({ endedAt }) => !endedAt))
    return <Empty title="No leads yet">Leads appear here as they are added.</Empty>;
  if (filling.length === 0 || filling.some(({ kind, progress }) => kind !== 'crawl' && progress.done > 0))
    return <Empty title="This list is empty">Choose “Add leads” to fill it.</Empty>;
  const subject = filling.length === 1 ? 'Its source has' : 'Its sources have';
  return filling.every(({ status }) => status === 'completed') ? (
    <Empty title="Nobody was found">{subject} finished, and found no leads.</Empty>
  ) : (
    <Empty title="Nobody was added">{subject} stopped before finding any leads.</Empty>
  );
}
