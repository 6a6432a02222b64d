import type { ReactNode } from 'react';
import type { Reply } from '../../../api/contract/operations.js';
import { usePage } from '../api.js';
import { spaced, words } from '../format.js';
import { Lines, When } from '../ui/bits.js';
import { Card, Page } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';

type Change = Reply<'GET /changes'>['changes'][number];

/** Labels for the routes whose meaning depends on a value in the request. */
const DEEDS: Record<string, string> = {
  'paused true': 'Pause account',
  'paused false': 'Resume account',
  'active true': 'Enable webhook',
  'active false': 'Disable webhook',
  'dismissed true': 'Dismiss conversation',
  'dismissed false': 'Undo dismissal',
  'decision approve': 'Approve',
  'decision reject': 'Reject',
  'outcome sent': 'Mark as sent',
  'outcome not_sent': 'Mark as not sent',
  'outcome retry': 'Send again',
};

function describeChange({ operation, fields, choices }: Change): string {
  const deedOf = (field: string): string | undefined => DEEDS[`${field} ${choices[field]}`];
  const deeds = Object.keys(choices).flatMap((field) => deedOf(field) ?? []);
  const edits = fields
    .filter((field) => !deedOf(field))
    .map((field) => (field in choices ? `${spaced(field)} ${choices[field] ? 'on' : 'off'}` : spaced(field)));
  // The dashboard pauses and cancels a campaign as a job.
  const what = words(spaced(operation).replace(/ job$/, ''));
  if (edits.length > 0) deeds.push(`${what}: ${edits.join(', ')}`);
  return deeds.join('. ') || what;
}

function What(change: Change): ReactNode {
  const { name, account } = change;
  return (
    <Lines
      main={describeChange(change)}
      sub={[name, account && `Account: ${account}`].filter(Boolean).join(' · ')}
    />
  );
}

/** Who did what: to one thing, or to anything. */
export function Changes({ about }: { about?: string }): ReactNode {
  const [page, paging] = usePage('GET /changes', { query: { about, limit: about ? 5 : 25 } });
  return (
    <Card title={about && 'Changes'}>
      <Loaded query={page}>
        {({ changes }) => (
          <Table
            rows={about ? changes.map((change) => ({ ...change, name: null, account: null })) : changes}
            paging={paging}
            empty={<Empty title="No changes yet" />}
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
    <Page
      title="Changes"
      lead="A log of what was created, edited, approved or sent, with the name of the API key that did it."
    >
      <Changes />
    </Page>
  );
}
