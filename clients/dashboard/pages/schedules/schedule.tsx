import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { navigate } from 'wouter/use-hash-location';
import { api, useAccounts, useApi } from '../../api.js';
import { when } from '../../format.js';
import { Badge, Facts, Lines, Outside, When } from '../../ui/bits.js';
import { ActionButton, ConfirmButton, LinkButton } from '../../ui/buttons.js';
import { JobCard, JobControls } from '../../ui/job.js';
import { Card, Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { addedBy, type Schedule, summaryOf } from './schedules.js';
import { TYPE_FORMS } from './type-forms.js';

type Run = Schedule['runs'][number];

function ListLink({ id }: { id: string }): ReactNode {
  const { data, error } = useApi('GET /lists/:id', { params: { id } });
  return data ? <Link href={`/lists/${id}`}>{data.list.name}</Link> : error && 'A list that was deleted';
}

function RunUnderWay({ jobId }: { jobId: string }): ReactNode {
  const job = useApi('GET /jobs/:jobId', { params: { jobId } }).data?.job;
  return (
    job && (
      <JobCard job={job}>
        <div className="row apart">
          <span className="soft">Current run</span>
          <div className="row">
            <JobControls job={job} />
          </div>
        </div>
      </JobCard>
    )
  );
}

/** A crawl and a dossier have a page of their own. */
function Started({ type, run }: { type: Schedule['type']; run: Run }): ReactNode {
  const time = <When at={run.startedAt} />;
  if (type === 'crawl') return <Link href={`/campaigns/${run.id}`}>{time}</Link>;
  if (type !== 'dossier') return time;
  return <Link href={run.jobIds.length === 1 ? `/dossiers/${run.id}` : '/dossiers'}>{time}</Link>;
}

const notesOf = ({ error, missing, leftOut }: Run): string =>
  [...new Set([...(error ? [error] : []), ...missing, ...leftOut].map(({ message }) => message))].join(' ');

function Controls({ schedule: { id, status } }: { schedule: Schedule }): ReactNode {
  const params = { id };
  const command = status === 'paused' ? 'resume' : 'pause';
  return (
    <>
      <LinkButton label="Edit" href={`/schedules/${id}/edit`} />
      <ConfirmButton
        label="Delete"
        needs="approver"
        warning="No more runs will start. The list is kept, and a campaign that uses it can end when it has no leads left."
        run={() => api.call('DELETE /schedules/:id', { params }).then(() => navigate('/schedules'))}
      />
      <ActionButton
        label="Run now"
        run={(idempotencyKey) => api.call('POST /schedules/:id/run', { params, idempotencyKey })}
      />
      <ActionButton
        label={status === 'paused' ? 'Resume schedule' : 'Pause schedule'}
        kind="primary"
        run={() => api.call(`POST /schedules/:id/${command}`, { params })}
      />
    </>
  );
}

function Details({ schedule }: { schedule: Schedule }): ReactNode {
  const { type, status, pauseMessage, skippedAt, nextRunAt, listId, changedListId, scheduleUrl, runs } =
    schedule;
  const account = useAccounts()?.find(({ id }) => id === schedule.accountId);
  return (
    <Page
      title={schedule.name}
      lead={
        <>
          <Badge status={status} /> {summaryOf(schedule)}
        </>
      }
      back={{ href: '/schedules', label: 'Schedules' }}
      actions={<Controls schedule={schedule} />}
    >
      {pauseMessage && (
        <p className="notice warn" role="status">
          {pauseMessage}
        </p>
      )}
      <Card>
        <Facts
          facts={[
            ['Next run', nextRunAt ? <When key="next" at={nextRunAt} /> : 'None while it is paused'],
            ['Looks for', TYPE_FORMS[type].describe?.(schedule.settings)],
            [type === 'profiles' ? 'Reads' : 'Adds to', listId && <ListLink key="list" id={listId} />],
            [
              'Adds people who changed jobs to',
              changedListId && <ListLink key="changed" id={changedListId} />,
            ],
            ['Account', account?.name],
          ]}
        />
        {skippedAt && (
          <small>A run was skipped ({when(skippedAt)}), because an earlier run had not finished.</small>
        )}
        {scheduleUrl && <Outside href={scheduleUrl}>Open in Temporal ↗</Outside>}
      </Card>
      {runs.map(({ id, openJobId }) => openJobId && <RunUnderWay key={id} jobId={openJobId} />)}
      <Card title="Recent runs">
        <Table
          rows={runs}
          empty={<Empty title="No recent runs" />}
          columns={{
            Started: (run) => <Started type={type} run={run} />,
            Result: (run) => <Lines main={<Badge status={run.status} />} sub={notesOf(run)} />,
            Added: ({ added }) => addedBy(schedule, added),
          }}
        />
      </Card>
    </Page>
  );
}

export function SchedulePage({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useApi('GET /schedules/:id', { params: { id } })}>
      {({ schedule }) => <Details key={id} schedule={schedule} />}
    </Loaded>
  );
}
