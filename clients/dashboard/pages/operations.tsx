import { type ReactNode, useState } from 'react';
import type { Reply } from '../../../api/contract/operations.js';
import { slimHar } from '../../../core/operations/har.js';
import { api, useAccounts, useApi } from '../api.js';
import { counted, words } from '../format.js';
import { Badge, Lines, When } from '../ui/bits.js';
import { ConfirmButton } from '../ui/buttons.js';
import { AccountChoice, Form, Input, type Values } from '../ui/form.js';
import { JobCard } from '../ui/job.js';
import { Card, Page } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';

type Health = Reply<'GET /operations'>['operations'][number];

const WORST_FIRST: Health['status'][] = ['unavailable', 'failing', 'degraded', 'working', 'unused'];

function Learn(): ReactNode {
  const [reply, setReply] = useState<Reply<'POST /operations/ids'>>();
  async function learn(values: Values): Promise<void> {
    setReply(
      await api.call('POST /operations/ids', { file: await slimHar(values.file('har') ?? new Blob()) }),
    );
  }
  return (
    <Card
      title="Update query ids"
      lead="LinkedIn sometimes replaces its query ids. Andante can learn the new ones from a recording of your own browsing."
    >
      <Form needs="allAccounts" submit="Upload" onSubmit={learn}>
        <Input
          label="HAR file"
          name="har"
          secret
          type="file"
          required
          hint="Open the Network tab of your browser's developer tools, open the LinkedIn pages that this page names, and choose Export HAR. The cookies and bodies in the file are not uploaded."
        />
      </Form>
      {reply && (
        <p className={`notice ${reply.learnt.length > 0 ? 'good' : 'warn'}`} role="status">
          Learned {counted(reply.learnt.length, 'new id')}, of {reply.seen} in the file.
          {reply.checks.length > 0 &&
            ' The failing reads are being checked, and the jobs that were waiting will retry.'}
        </p>
      )}
      {reply?.checks.map(({ jobId }) => (
        <Checking key={jobId} jobId={jobId} />
      ))}
    </Card>
  );
}

function Check(): ReactNode {
  const [jobId, setJobId] = useState<string>();
  async function start(values: Values, idempotencyKey: string): Promise<void> {
    setJobId((await api.call('POST /diagnosis', { userId: values.text('userId'), idempotencyKey })).jobId);
  }
  return (
    <Card
      title="Test every read"
      lead="The test takes a few minutes. It uses 2 profile reads and 4 search pages."
    >
      <Form needs="approver" submit="Run the test" onSubmit={start}>
        <AccountChoice />
      </Form>
      {jobId && <Checking jobId={jobId} />}
    </Card>
  );
}

function Checking({ jobId }: { jobId: string }): ReactNode {
  return (
    <Loaded query={useApi('GET /jobs/:jobId', { params: { jobId } })}>
      {({ job }) => <JobCard job={job} />}
    </Loaded>
  );
}

/** The fix is the same for all reads, and only the pages to open differ. */
function WhatToDo({ operations }: { operations: Health[] }): ReactNode {
  const unwell = operations.filter(({ action }) => action);
  const pages = [...new Set(unwell.flatMap(({ page }) => page ?? []))];
  if (unwell.length === 0) return null;
  return (
    <Card title={`${counted(unwell.length, 'read needs', 'reads need')} a fix`}>
      {pages.length > 0 && (
        <>
          <p>Record a HAR file while you do the following on LinkedIn, then upload it below.</p>
          <ul className="page-list">
            {pages.map((page) => (
              <li key={page}>Open {page}</li>
            ))}
          </ul>
        </>
      )}
      <p className="soft">
        {pages.length > 0 ? 'If a read still fails after that' : 'A HAR file cannot fix this. Instead'}, run{' '}
        <code>andante doctor --report FILE</code> and attach the file to a bug report.
      </p>
    </Card>
  );
}

function Healths({ operations }: { operations: Health[] }): ReactNode {
  const namesAccounts = (useAccounts()?.length ?? 0) > 1;
  const forget = operations.some(({ learntIds }) => learntIds.length > 0) && (
    <ConfirmButton
      label="Delete learned ids"
      needs="allAccounts"
      warning="Reads that depend on these ids will stop working."
      run={() => api.call('DELETE /operations/ids')}
    />
  );
  return (
    <Card title="Reads" actions={forget}>
      <Table
        rows={WORST_FIRST.flatMap((status) => operations.filter((one) => one.status === status))}
        columns={{
          Read: ({ reads, learntIds }) => (
            <Lines
              main={words(reads)}
              sub={learntIds.length > 0 && `Learned ids: ${learntIds.map(({ state }) => state).join(', ')}`}
            />
          ),
          Status: ({ status, userIds }) => (
            <Lines main={<Badge status={status} />} sub={namesAccounts && userIds.join(', ')} />
          ),
          'Last success': ({ lastSuccessAt }) => <When at={lastSuccessAt} />,
          'Failing since': ({ failingSince }) => <When at={failingSince} />,
          Cause: ({ message }) =>
            message && (
              <details>
                <summary>Show</summary>
                <small>{message}</small>
              </details>
            ),
        }}
      />
    </Card>
  );
}

export function OperationsPage(): ReactNode {
  const query = useApi('GET /operations');
  return (
    <Page title="LinkedIn" lead="The status of each kind of read that Andante makes on LinkedIn.">
      <WhatToDo operations={query.data?.operations ?? []} />
      <div className="grid">
        <Learn />
        <Check />
      </div>
      <Loaded query={query}>{({ operations }) => <Healths operations={operations} />}</Loaded>
    </Page>
  );
}
