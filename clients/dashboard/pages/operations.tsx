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
      title="Learn current ids"
      lead="LinkedIn retires the ids of its reads now and then. Your own browsing shows the new ones."
    >
      <Form submit="Learn" onSubmit={learn}>
        <Input
          label="HAR file"
          name="har"
          type="file"
          required
          hint="Open the Network tab of your browser's developer tools, open the LinkedIn pages named below, and choose Export HAR. Its cookies and bodies stay in this browser."
        />
      </Form>
      {reply && (
        <p className={`notice ${reply.learnt.length > 0 ? 'good' : 'warn'}`} role="status">
          Learnt {counted(reply.learnt.length, 'new id')}, of {reply.seen} in the file. Work that was waiting
          tries again now.
        </p>
      )}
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
      title="Try every read"
      lead="It takes a few minutes, and spends 2 profile reads and 4 search pages."
    >
      <Form submit="Try them now" onSubmit={start}>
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

function Healths({ operations }: { operations: Health[] }): ReactNode {
  const namesAccounts = (useAccounts()?.length ?? 0) > 1;
  const forget = operations.some(({ learntIds }) => learntIds.length > 0) && (
    <ConfirmButton
      label="Forget learnt ids"
      warning="Reads that rest on them stop working."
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
              sub={learntIds.length > 0 && `Learnt ids: ${learntIds.map(({ state }) => state).join(', ')}`}
            />
          ),
          Status: ({ status, userIds }) => (
            <Lines main={<Badge status={status} />} sub={namesAccounts && userIds.join(', ')} />
          ),
          'Last success': ({ lastSuccessAt }) => <When at={lastSuccessAt} />,
          'Failing since': ({ failingSince }) => <When at={failingSince} />,
          'What to do': ({ message, action }) =>
            action && <Lines main={message} sub={action.replaceAll('`', '')} />,
        }}
      />
    </Card>
  );
}

export function OperationsPage(): ReactNode {
  return (
    <Page title="LinkedIn" lead="Which of Andante's reads LinkedIn answers on this installation.">
      <div className="grid">
        <Learn />
        <Check />
      </div>
      <Loaded query={useApi('GET /operations')}>
        {({ operations }) => <Healths operations={operations} />}
      </Loaded>
    </Page>
  );
}
