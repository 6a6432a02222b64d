import type { ReactNode } from 'react';
import type { Reply } from '../../../api/contract/operations.js';
import { usePage } from '../api.js';
import { spaced, words } from '../format.js';
import { Lines, When } from '../ui/bits.js';
import { Card, Page } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';

type Change = Reply<'GET /changes'>['changes'][number];

function What({ operation, fields, name }: Change): ReactNode {
  // The dashboard pauses and cancels a campaign as a job.
  const what = words(spaced(operation).replace(/ job$/, ''));
  return <Lines main={fields.length > 0 ? `${what}: ${fields.map(spaced).join(', ')}` : what} sub={name} />;
}

/** Who did what: to one thing, or to anything. */
export function Changes({ about }: { about?: string }): ReactNode {
  const [page, paging] = usePage('GET /changes', { query: { about, limit: about ? 5 : 25 } });
  return (
    <Card title={about && 'Changes'}>
      <Loaded query={page}>
        {({ changes }) => (
          <Table
            rows={about ? changes.map((change) => ({ ...change, name: null })) : changes}
            paging={paging}
            empty={<Empty title="No changes are on record" />}
            columns={{
              Who: ({ madeBy }) => <bdi>{madeBy}</bdi>,
              What,
              When: ({ createdAt }) => <When at={createdAt} />,
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}

export function ChangesPage(): ReactNode {
  return (
    <Page title="Changes" lead="Who made, edited, approved or sent what, by the name of their key.">
      <Changes />
    </Page>
  );
}
