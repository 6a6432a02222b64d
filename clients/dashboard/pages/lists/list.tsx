import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { navigate } from 'wouter/use-hash-location';
import type { Reply } from '../../../../api/contract/operations.js';
import { api, saveFile, useApi } from '../../api.js';
import { counted } from '../../format.js';
import { Badge } from '../../ui/bits.js';
import { ActionButton, DialogButton } from '../../ui/buttons.js';
import { DeleteButton } from '../../ui/delete-button.js';
import { Form, Input } from '../../ui/form.js';
import { JobCard, JobControls } from '../../ui/job.js';
import { Page } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { AddLeads } from './add-leads.js';
import { Rows } from './rows.js';

function List({ list, campaigns, sources }: Reply<'GET /lists/:id'>): ReactNode {
  const params = { id: list.id };
  // The latest is shown after its end only if it has fallen short.
  const shown = sources.filter(
    ({ endedAt, error, missing }, index) => !endedAt || (index === 0 && (error || missing.length > 0)),
  );
  return (
    <Page
      title={list.name}
      lead={counted(list.size, 'lead')}
      back={{ href: '/lists', label: 'Lists' }}
      actions={
        <>
          <DialogButton label="Rename">
            {(close) => (
              <Form
                submit="Save"
                onSubmit={(values) =>
                  api
                    .call('PATCH /lists/:id', { params, body: { name: values.text('name') ?? '' } })
                    .then(close)
                }
              >
                <Input label="Name" name="name" required defaultValue={list.name} />
              </Form>
            )}
          </DialogButton>
          <ActionButton
            label="Export CSV"
            run={() => api.download('GET /exports/lists/:id', { params }).then(saveFile)}
          />
          <DeleteButton
            label="Delete"
            warning="The list and its rows go for good. The people stay, and so do the results of its campaigns."
            preview={() => api.call('GET /lists/:id/deletion', { params })}
            run={(query) => api.call('DELETE /lists/:id', { params, query }).then(() => navigate('/lists'))}
          />
          <DialogButton label="Add leads">
            {(close) => <AddLeads listId={list.id} close={close} />}
          </DialogButton>
          <Link href={`/campaigns/new-outreach/${list.id}`} className="button primary">
            Start outreach
          </Link>
        </>
      }
    >
      {campaigns.length > 0 && (
        <div className="row">
          <span className="soft">Used by</span>
          {campaigns.map(({ id, name, status }) => (
            <span key={id}>
              <Link href={`/campaigns/${id}`}>{name}</Link> <Badge status={status} />
            </span>
          ))}
        </div>
      )}
      {shown.map((job) => (
        <JobCard key={job.id} job={job}>
          <div className="row apart">
            <span className="soft">
              Source:{' '}
              {job.kind === 'crawl' ? <Link href={`/campaigns/${job.id}`}>{job.name}</Link> : job.name}
            </span>
            <div className="row">{job.kind !== 'crawl' && <JobControls job={job} />}</div>
          </div>
        </JobCard>
      ))}
      <Rows list={list} isInUse={campaigns.some(({ endedAt }) => !endedAt)} />
    </Page>
  );
}

export function ListPage({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useApi('GET /lists/:id', { params: { id } })}>
      {(data) => <List key={id} {...data} />}
    </Loaded>
  );
}
