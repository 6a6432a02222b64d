import type { ReactNode } from 'react';
import { cellOf, extraFields } from '../../../../core/lists/field-roles.js';
import { api, saveFile, usePage } from '../../api.js';
import { nameOf } from '../../format.js';
import type { Need } from '../../ui/access.js';
import { Lines, Outside } from '../../ui/bits.js';
import { ActionButton, DialogButton } from '../../ui/buttons.js';
import { DeleteButton } from '../../ui/delete-button.js';
import { Card } from '../../ui/page.js';
import { useSearch } from '../../ui/search.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { RemarkBadges } from '../people/remarks.js';
import { type List, type Row, RowForm } from './row-form.js';
import { NoRows, type Source } from './sources.js';

const MOST_FIELDS_SHOWN = 3;

function Fields({ list, row }: { list: List; row: Row }): ReactNode {
  const names = extraFields(list, row).filter((name) => cellOf(row, name));
  return (
    names.length > 0 && (
      <div className="clipped">
        {names.slice(0, MOST_FIELDS_SHOWN).map((name) => (
          <small key={name}>
            {name}: <bdi>{cellOf(row, name)}</bdi>
          </small>
        ))}
        {names.length > MOST_FIELDS_SHOWN && <small>And {names.length - MOST_FIELDS_SHOWN} more</small>}
      </div>
    )
  );
}

export function Rows({
  list,
  sources,
  isInUse,
  changeNeeds,
}: {
  list: List;
  sources: Source[];
  isInUse: boolean;
  changeNeeds: Need;
}): ReactNode {
  const [q, search] = useSearch('Search this list', 'Name, email, profile URL or any value');
  const request = { params: { id: list.id }, query: { q } };
  const [page, paging] = usePage('GET /lists/:id/leads', request);
  return (
    <Card>
      <div className="filters">
        {search}
        <ActionButton
          label={q ? 'Export matches' : 'Export CSV'}
          needs="read"
          run={() => api.download('GET /exports/lists/:id', request).then(saveFile)}
        />
        <ActionButton
          label="Export with profiles"
          needs="read"
          run={() =>
            api
              .download('GET /exports/lists/:id', { ...request, query: { q, with: 'profile' } })
              .then(saveFile)
          }
        />
      </div>
      <Loaded query={page}>
        {({ leads }) => (
          <Table
            rows={leads}
            paging={paging}
            empty={
              q ? (
                <Empty title="No matching leads">Try a shorter search.</Empty>
              ) : (
                <NoRows sources={sources} />
              )
            }
            columns={{
              Lead: (lead) => (
                <>
                  <Lines main={<Outside href={lead.profileUrl}>{nameOf(lead)}</Outside>} sub={lead.email} />
                  {lead.doNotContact && <span className="badge bad">Do not contact</span>}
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
              ...(leads.some((row) => extraFields(list, row).length > 0) && {
                Fields: (row: Row) => <Fields list={list} row={row} />,
              }),
              _Change: (lead) => (
                <div className="row end unwrapped">
                  <DialogButton label="Edit" needs={changeNeeds} title={nameOf(lead)}>
                    {(close) => <RowForm list={list} row={lead} onDone={close} />}
                  </DialogButton>
                  <DeleteButton
                    label="Remove"
                    needs={changeNeeds}
                    warning={`This removes ${nameOf(lead)} from the list${isInUse ? ' and from the campaigns that use it' : ''}. Searches and crawls will not add them again.`}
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
