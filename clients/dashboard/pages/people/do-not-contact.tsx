import { type ReactNode, useState } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { api, usePage } from '../../api.js';
import { count } from '../../format.js';
import { Lines, Outside, When } from '../../ui/bits.js';
import { ConfirmButton, DialogButton } from '../../ui/buttons.js';
import { Form, Input, Select, TextArea, type Values } from '../../ui/form.js';
import { Card, Page } from '../../ui/page.js';
import { useSearch } from '../../ui/search.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { BanUpload } from './ban-upload.js';

type Entry = Reply<'GET /do-not-contact'>['entries'][number];

const nameIn = ({ person, company, resolvedTo }: Entry): string =>
  person ? person.name || (person.publicId ?? 'LinkedIn member') : (resolvedTo?.name ?? company ?? '');

function Who({ entry }: { entry: Entry }): ReactNode {
  const { person, pending, companies } = entry;
  const staff =
    companies.length > 1 ? `Everyone at each of: ${companies.join(' · ')}` : 'Everyone at this company';
  return (
    <Lines
      main={person ? <Outside href={person.profileUrl}>{nameIn(entry)}</Outside> : nameIn(entry)}
      sub={pending ? 'Being looked up on LinkedIn' : person ? person.headline : staff}
    />
  );
}

function Matches({ entry: { matches, warning } }: { entry: Entry }): ReactNode {
  return (
    <Lines
      main={<span className={warning ? 'badge warn' : undefined}>{count(matches)}</span>}
      sub={warning}
    />
  );
}

function Add({ onDone }: { onDone(): void }): ReactNode {
  async function add(values: Values): Promise<void> {
    const body = {
      people: values.lines('people'),
      companies: values.lines('companies'),
      note: values.text('note'),
    };
    await api.call('POST /do-not-contact', { body });
    onDone();
  }
  return (
    <Form draft="do-not-contact" submit="Add" onSubmit={add}>
      <TextArea
        label="People"
        name="people"
        hint="Enter one profile URL on each line. An email also works if Andante already knows the person."
      />
      <TextArea
        label="Companies"
        name="companies"
        hint="Enter one name, LinkedIn URL or website on each line."
      />
      <Input label="Reason" name="note" hint="Optional. Only your team sees it." />
    </Form>
  );
}

export function DoNotContactPage(): ReactNode {
  const [q, search] = useSearch('Search', 'Name, email, URL or reason');
  const [kind, setKind] = useState<'person' | 'company'>();
  const [page, paging] = usePage('GET /do-not-contact', { query: { q, kind } });
  return (
    <Page
      title="Do not contact"
      lead="No account or campaign sends anything to these people and companies."
      actions={
        <>
          <DialogButton label="Import a file" needs="approver">
            {() => <BanUpload />}
          </DialogButton>
          <DialogButton label="Add people or companies" kind="primary">
            {(close) => <Add onDone={close} />}
          </DialogButton>
        </>
      }
    >
      <Card>
        <div className="filters">
          {search}
          <Select
            label="Show"
            options={{ '': 'Everyone', person: 'People', company: 'Companies' }}
            onChange={({ target }) => setKind((target.value as typeof kind) || undefined)}
          />
        </div>
        <Loaded query={page}>
          {({ entries }) => (
            <Table
              rows={entries}
              paging={paging}
              empty={
                q || kind ? (
                  <Empty title="No matching entries">
                    A person can also be covered by an entry for their company.
                  </Empty>
                ) : (
                  <Empty title="The do-not-contact list is empty">
                    Add customers, competitors and anyone who has said no.
                  </Empty>
                )
              }
              columns={{
                Who: (entry) => <Who entry={entry} />,
                'Known people': (entry) => <Matches entry={entry} />,
                Reason: ({ note }) => note,
                Added: ({ createdAt }) => <When at={createdAt} />,
                _Undo: (entry) => (
                  <ConfirmButton
                    label="Allow contact"
                    needs="allAccounts"
                    kind="quiet"
                    warning={`Campaigns and your team will be able to contact ${entry.person ? '' : 'people at '}${nameIn(entry)} again. Leads that have already ended do not restart.`}
                    run={() => api.call('DELETE /do-not-contact/:id', { params: { id: entry.id } })}
                  />
                ),
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
