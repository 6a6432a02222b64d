import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { api, usePage } from '../../api.js';
import { nameOf } from '../../format.js';
import { Lines, Outside } from '../../ui/bits.js';
import { DialogButton } from '../../ui/buttons.js';
import { DeleteButton } from '../../ui/delete-button.js';
import { Form, Input, TextArea, type Values } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { useSearch } from '../../ui/search.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { RemarkBadges } from '../people/remarks.js';

type List = Reply<'GET /lists/:id'>['list'];
type Lead = Reply<'GET /lists/:id/leads'>['leads'][number];

const LABELS = {
  firstName: 'First name',
  lastName: 'Last name',
  company: 'Company',
  title: 'Job title',
  email: 'Email',
};
const NAMES = Object.keys(LABELS) as (keyof typeof LABELS)[];
const MOST_FIELDS_SHOWN = 3;

const fieldOf = ({ fields }: Lead, name: string): string =>
  Object.hasOwn(fields, name) ? (fields[name] ?? '') : '';

/** A column such as "Email" is both a value and a field, and is shown once. */
const ownFields = ({ fields }: List, lead: Lead): string[] =>
  fields.filter((name) => fieldOf(lead, name) !== lead.email);

function Correction({ list, lead, onDone }: { list: List; lead: Lead; onDone(): void }): ReactNode {
  /** Only what was changed is sent, so that a correction made in a campaign stays. A name goes whole. */
  async function save(values: Values): Promise<void> {
    const typed = (name: string): string => values.text(name)?.replaceAll('\r\n', '\n') ?? '';
    const changed = NAMES.filter((name) => typed(name) !== (lead[name] ?? ''));
    const own = changed.flatMap((name) => (name.endsWith('Name') ? ['firstName', 'lastName'] : name));
    const fields = ownFields(list, lead).filter((name) => typed(`fields.${name}`) !== fieldOf(lead, name));
    await api.call('PATCH /lists/:id/leads/:person', {
      params: { id: list.id, person: lead.personId },
      body: {
        ...Object.fromEntries(own.map((name) => [name, typed(name)])),
        fields: Object.fromEntries(fields.map((name) => [name, typed(`fields.${name}`)])),
      },
    });
    onDone();
  }
  return (
    <Form submit="Save" onSubmit={save}>
      <div className="grid tight">
        {NAMES.map((name) => (
          <Input key={name} label={LABELS[name]} name={name} dir="auto" defaultValue={lead[name] ?? ''} />
        ))}
      </div>
      {ownFields(list, lead).length > 0 && <h3>The list's own fields</h3>}
      {ownFields(list, lead).map((name) => (
        <TextArea
          key={name}
          label={name}
          name={`fields.${name}`}
          rows={1}
          dir="auto"
          defaultValue={fieldOf(lead, name)}
        />
      ))}
      <small>
        Campaigns that work from this list take the new values, except in texts that were sent or approved.
      </small>
    </Form>
  );
}

function Fields({ list, lead }: { list: List; lead: Lead }): ReactNode {
  const names = ownFields(list, lead)
    .filter((name) => fieldOf(lead, name))
    .slice(0, MOST_FIELDS_SHOWN);
  return (
    names.length > 0 && (
      <div className="clipped">
        {names.map((name) => (
          <small key={name}>
            {name}: <bdi>{fieldOf(lead, name)}</bdi>
          </small>
        ))}
      </div>
    )
  );
}

export function Rows({ list, isInUse }: { list: List; isInUse: boolean }): ReactNode {
  const [q, search] = useSearch('Search this list', 'Any value, or a profile address');
  const [page, paging] = usePage('GET /lists/:id/leads', { params: { id: list.id }, query: { q } });
  return (
    <Card>
      {search}
      <Loaded query={page}>
        {({ leads }) => (
          <Table
            rows={leads}
            paging={paging}
            empty={
              q ? (
                <Empty title="No lead fits">Try fewer words.</Empty>
              ) : (
                <Empty title="No leads yet">They appear here as they are added.</Empty>
              )
            }
            columns={{
              Lead: (lead) => (
                <>
                  <Lines main={<Outside href={lead.profileUrl}>{nameOf(lead)}</Outside>} sub={lead.email} />
                  <RemarkBadges {...lead} />
                </>
              ),
              Work: ({ company, title, headline }) =>
                (company || title || headline) && (
                  <div>
                    <bdi>{company}</bdi>
                    <small>{title ?? (company ? null : headline)}</small>
                  </div>
                ),
              ...(list.fields.length > 0 && { Fields: (lead: Lead) => <Fields list={list} lead={lead} /> }),
              _Change: (lead) => (
                <div className="row end unwrapped">
                  <DialogButton label="Edit" title={nameOf(lead)}>
                    {(close) => <Correction list={list} lead={lead} onDone={close} />}
                  </DialogButton>
                  <DeleteButton
                    label="Remove"
                    warning={`${nameOf(lead)} leaves this list${isInUse ? ', and gets nothing more from the campaigns that work from it' : ''}.`}
                    preview={() =>
                      api.call('GET /lists/:id/leads/:person/deletion', {
                        params: { id: list.id, person: lead.personId },
                      })
                    }
                    run={(query) =>
                      api.call('DELETE /lists/:id/leads/:person', {
                        params: { id: list.id, person: lead.personId },
                        query,
                      })
                    }
                  />
                </div>
              ),
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}
