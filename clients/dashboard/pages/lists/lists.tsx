import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { usePage } from '../../api.js';
import { count } from '../../format.js';
import { Lines, When } from '../../ui/bits.js';
import { DialogButton } from '../../ui/buttons.js';
import { Card, Page } from '../../ui/page.js';
import { useSearch } from '../../ui/search.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { AddLeads } from './add-leads.js';
import { SourceStates } from './sources.js';

const MOST_FIELDS_NAMED = 6;

const someOf = (fields: string[]): string =>
  fields.slice(0, MOST_FIELDS_NAMED).join(', ') +
  (fields.length > MOST_FIELDS_NAMED ? ` and ${fields.length - MOST_FIELDS_NAMED} more` : '');

export function ListsPage(): ReactNode {
  const [q, search] = useSearch('Search lists');
  const [page, paging] = usePage('GET /lists', { query: { q } });
  return (
    <Page
      title="Lists"
      lead="A list holds the leads for a campaign."
      actions={
        <DialogButton label="New list" kind="primary">
          {(close) => <AddLeads close={close} />}
        </DialogButton>
      }
    >
      <Card>
        {search}
        <Loaded query={page}>
          {({ lists }) => (
            <Table
              rows={lists}
              paging={paging}
              empty={
                q ? (
                  <Empty title="No matching lists">Try a shorter search.</Empty>
                ) : (
                  <Empty title="No lists yet">
                    Create one from a file, pasted URLs, a search, a post, a company or your connections.
                  </Empty>
                )
              }
              columns={{
                List: ({ id, name, fields }) => (
                  <Lines main={<Link href={`/lists/${id}`}>{name}</Link>} sub={someOf(fields)} />
                ),
                Leads: ({ size }) => count(size),
                Sources: SourceStates,
                Created: ({ createdAt }) => <When at={createdAt} />,
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
