import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { navigate } from 'wouter/use-hash-location';
import type { Reply } from '../../../../api/contract/operations.js';
import { api, useApi } from '../../api.js';
import { counted } from '../../format.js';
import { Badge } from '../../ui/bits.js';
import { DialogButton, LinkButton } from '../../ui/buttons.js';
import { DeleteButton } from '../../ui/delete-button.js';
import { Form, Input } from '../../ui/form.js';
import { Page } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { SchedulesOfList } from '../schedules/schedules.js';
import { AddLeads } from './add-leads.js';
import { Enrich } from './enrich.js';
import { Rows } from './rows.js';
import { PartialBadge, Sources } from './sources.js';

function List({ list, campaigns, sources, rights }: Reply<'GET /lists/:id'>): ReactNode {
  const params = { id: list.id };
  const changeNeeds = rights.change ? 'approver' : 'allAccounts';
  return (
    <Page
      title={list.name}
      lead={
        <>
          {counted(list.size, 'lead')} <PartialBadge sources={sources} />
        </>
      }
      back={{ href: '/lists', label: 'Lists' }}
      actions={
        <>
          <DialogButton label="Rename" needs={rights.change ? 'write' : 'allAccounts'}>
            {(close) => (
              <Form
                draft={`list-name:${list.id}`}
                submit="Save"
                onSubmit={(values) =>
                  api
                    .call('PATCH /lists/:id', {
                      params,
                      body: { name: values.text('name') ?? '', version: list.version },
                    })
                    .then(close)
                }
              >
                <Input label="Name" name="name" required defaultValue={list.name} />
              </Form>
            )}
          </DialogButton>
          <DeleteButton
            label="Delete"
            needs={rights.delete ? 'approver' : 'allAccounts'}
            warning="This permanently deletes the list and its rows. The people and the results of its campaigns are kept."
            preview={() => api.call('GET /lists/:id/deletion', { params })}
            run={(query) => api.call('DELETE /lists/:id', { params, query }).then(() => navigate('/lists'))}
          />
          <DialogButton label="Add leads" needs={changeNeeds}>
            {(close) => <AddLeads listId={list.id} close={close} />}
          </DialogButton>
          {list.size > 0 && (
            <DialogButton label="Enrich" title="Enrich this list">
              {(close) => <Enrich listId={list.id} sources={sources} close={close} />}
            </DialogButton>
          )}
          <LinkButton label="Start outreach" kind="primary" href={`/campaigns/new-outreach/${list.id}`} />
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
      {!rights.change && (
        <p className="soft">
          A colleague's account filled this list or is using it. You can start outreach from the list, but you
          cannot change it.
        </p>
      )}
      <SchedulesOfList listId={list.id} />
      <Sources sources={sources} />
      <Rows
        list={list}
        changeNeeds={changeNeeds}
        sources={sources}
        isInUse={campaigns.some(({ endedAt }) => !endedAt)}
      />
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
