import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Reply } from '../../../api/contract/operations.js';
import { describeFunnel, type Progress } from '../../../core/jobs/job.js';
import { describeWait } from '../../../core/jobs/wait-reasons.js';
import { causeOf, type Waiting } from '../../../core/jobs/waiting.js';
import { type LeftOut, leftOutIn } from '../../../core/results/left-out.js';
import { type Missing, missingIn } from '../../../core/results/missing.js';
import { api } from '../api.js';
import { count, when } from '../format.js';
import { Badge, Meter, Outside } from './bits.js';
import { ActionButton, ConfirmButton } from './buttons.js';
import { Card } from './page.js';
import { Problem } from './states.js';

type Job = Pick<
  Reply<'GET /jobs/:jobId'>['job'],
  'id' | 'status' | 'progress' | 'error' | 'endedAt' | 'workflowUrl'
> & { result?: unknown; missing?: Missing[]; leftOut?: LeftOut[] };

/** A crawl reports what is missing while it runs. Any other job reports it in its result. */
const missingOf = ({ missing, result }: Job): Missing[] => missing ?? missingIn(result);

export function WhyItWaits({ waiting }: { waiting: Waiting | null }): ReactNode {
  if (!waiting) return null;
  const { page } = describeWait(waiting.reason);
  return (
    <span>
      {causeOf(waiting)}.{waiting.until && ` Next: ${when(waiting.until)}.`}{' '}
      {page && <Link href={page.path}>{page.label}</Link>}
    </span>
  );
}

export function JobStatus({ job }: { job: Job }): ReactNode {
  return (
    <>
      <Badge status={job.status} /> {missingOf(job).length > 0 && <Badge status="partial" />}
    </>
  );
}

/** `counts` names what is being counted, such as "profiles read". */
export function ProgressBar({
  progress: { done, total, eta, funnel, status },
  counts = 'done',
}: {
  progress: Progress;
  counts?: string;
}): ReactNode {
  return (
    <div className="stack close">
      <Meter
        label={`${count(done)} of ${count(total)} ${counts}`}
        value={done}
        of={total}
        figure={eta && Date.parse(eta) > Date.now() ? `Estimated end: ${when(eta)}` : ''}
      />
      {funnel && status !== 'draft' && <small>{describeFunnel(funnel).replace(/(?<=\d) /g, '\u00a0')}</small>}
    </div>
  );
}

export function JobControls({ job: { id: jobId, status, endedAt, progress } }: { job: Job }): ReactNode {
  if (endedAt) return null;
  const resume = progress.waiting?.reason === 'start_time' ? 'Start now' : 'Resume';
  const command = status === 'paused' ? 'resume' : 'pause';
  return (
    <>
      <ActionButton
        label={status === 'paused' ? resume : 'Pause'}
        kind="primary"
        run={() => api.call(`POST /jobs/:jobId/${command}`, { params: { jobId } })}
      />
      <ConfirmButton
        label="Cancel"
        warning="A cancelled job cannot be resumed. Its results so far are kept."
        run={() => api.call('POST /jobs/:jobId/cancel', { params: { jobId } })}
      />
    </>
  );
}

export function JobCard({
  job,
  counts,
  children,
}: {
  job: Job;
  counts?: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <Card>
      <div className="row apart">
        <div className="row">
          <Badge status={job.status} />
          <WhyItWaits waiting={job.progress.waiting} />
        </div>
        {job.workflowUrl && <Outside href={job.workflowUrl}>Open in Temporal ↗</Outside>}
      </div>
      <ProgressBar progress={job.progress} counts={counts} />
      <Problem error={job.error} />
      {missingOf(job).length > 0 && (
        <p className="notice warn" role="status">
          <b>The result is partial.</b>{' '}
          {missingOf(job)
            .map(({ message }) => message)
            .join(' ')}
        </p>
      )}
      {(job.leftOut ?? leftOutIn(job.result)).map(({ message }) => (
        <small key={message}>{message}</small>
      ))}
      {children}
    </Card>
  );
}
