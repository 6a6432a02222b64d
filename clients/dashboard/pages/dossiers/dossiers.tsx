import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api, usePage } from '../../api.js';
import { Lines, When } from '../../ui/bits.js';
import { LinkButton } from '../../ui/buttons.js';
import { AccountChoice, Form, type Values } from '../../ui/form.js';
import { JobStatus, ProgressBar, WhyItWaits } from '../../ui/job.js';
import { resultOpener } from '../../ui/open-result.js';
import { Card, Page } from '../../ui/page.js';
import { Picker } from '../../ui/picker.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { ScopeChoice, scopeIn } from './scope-choice.js';
import { SeveralCompanies } from './several-companies.js';

async function compile(values: Values, idempotencyKey: string): Promise<void> {
  const open = resultOpener();
  const [typed = '', id] = [values.text('company'), values.text('companyId')];
  const body = { ...(id ? { company: id, name: typed } : { company: typed }), scope: scopeIn(values) };
  const { jobId } = await api.call('POST /dossiers', { body, idempotencyKey, userId: values.text('userId') });
  open(`/dossiers/${jobId}`);
}

export function DossiersPage(): ReactNode {
  const [page, paging] = usePage('GET /dossiers');
  const example = page.data?.sandbox ? 'Foxglove Systems' : 'A name, a website or a LinkedIn URL';
  return (
    <Page
      title="Dossiers"
      lead="A dossier reports on a company's leaders, staff, hiring and posts, and who you know there."
      actions={
        <>
          <SeveralCompanies />
          <LinkButton label="Compare" needs="read" href="/dossiers/comparison" />
        </>
      }
    >
      <Card>
        <Form draft="dossier" submit="Build dossier" onSubmit={compile} inline>
          <Picker kind="company" label="Company" name="company" required placeholder={example} />
          <ScopeChoice />
          <AccountChoice />
        </Form>
      </Card>
      <Card>
        <Loaded query={page}>
          {({ dossiers }) => (
            <Table
              rows={dossiers}
              paging={paging}
              empty={<Empty title="No dossiers yet">Enter a company above to build one.</Empty>}
              columns={{
                Company: ({ id, name, createdAt }) => (
                  <Lines main={<Link href={`/dossiers/${id}`}>{name}</Link>} sub={<When at={createdAt} />} />
                ),
                Status: (job) => (
                  <Lines
                    main={<JobStatus job={job} />}
                    sub={job.error?.message ?? <WhyItWaits waiting={job.progress.waiting} />}
                  />
                ),
                Progress: ({ id, error, progress }) =>
                  error?.choices ? (
                    <Link href={`/dossiers/${id}`}>Choose the right company</Link>
                  ) : (
                    <ProgressBar progress={progress} counts="sections" />
                  ),
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
