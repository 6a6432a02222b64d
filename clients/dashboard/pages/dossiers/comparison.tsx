import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { ComparedCompany } from '../../../../core/dossiers/comparison.js';
import type { Section } from '../../../../core/dossiers/dossier.js';
import { date, figureOf } from '../../../../core/dossiers/wording.js';
import { api, saveFile, usePage } from '../../api.js';
import { count } from '../../format.js';
import { Lines, Outside } from '../../ui/bits.js';
import { ActionButton } from '../../ui/buttons.js';
import { Choice } from '../../ui/choice.js';
import { Card, Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

const ORDERS = { newest: 'Newest', staffCount: 'Staff', openJobs: 'Open jobs', connections: 'Connections' };
type Order = keyof typeof ORDERS;

function sorted(companies: readonly ComparedCompany[], order: Order): readonly ComparedCompany[] {
  if (order === 'newest') return companies;
  return companies.toSorted((first, second) => (second[order] ?? -1) - (first[order] ?? -1));
}

const shown = (status: Section['status'], figure: number | null): string =>
  (figure !== null && figureOf({ status, basis: '' }, figure)) || '–';

function Company({ dossierId, name, industry, asOf, status }: ComparedCompany): ReactNode {
  return (
    <Lines
      main={<Link href={`/dossiers/${dossierId}`}>{name}</Link>}
      sub={[industry, date(asOf), status === 'partial' && 'Partial'].filter(Boolean).join(' · ')}
    />
  );
}

function Staff({ staffCount, staffChange }: ComparedCompany): ReactNode {
  const change = staffChange && `${count(Math.abs(staffChange))} ${staffChange > 0 ? 'more' : 'fewer'}`;
  return <Lines main={staffCount === null ? '–' : count(staffCount)} sub={change || undefined} />;
}

function Contact({ contactName, contactUrl, contactTitle }: ComparedCompany): ReactNode {
  return contactUrl ? (
    <Lines main={<Outside href={contactUrl}>{contactName}</Outside>} sub={contactTitle} />
  ) : (
    '–'
  );
}

export function ComparisonPage(): ReactNode {
  const [page, paging] = usePage('GET /dossiers/comparison', { query: { limit: 200 } });
  const [order, setOrder] = useState<Order>('newest');
  return (
    <Page
      title="Compare companies"
      lead="The latest dossier of each company. A dash means that a figure is unknown. A plus sign means “at least”."
      back={{ href: '/dossiers', label: 'Dossiers' }}
      actions={
        <ActionButton
          label="Download CSV"
          needs="read"
          run={() => api.download('GET /exports/dossiers').then(saveFile)}
        />
      }
    >
      <Card>
        <Choice<Order> label="Sort by" options={ORDERS} value={order} onChoose={setOrder} />
        <Loaded query={page}>
          {({ companies }) => (
            <Table
              rows={sorted(companies, order)}
              paging={paging}
              empty={<Empty title="Nothing to compare yet">Completed dossiers appear here.</Empty>}
              columns={{
                Company,
                Staff,
                'Open jobs': ({ jobsStatus, openJobs }) => shown(jobsStatus, openJobs),
                Leaders: ({ peopleStatus, leaders }) => shown(peopleStatus, leaders),
                Connections: ({ warmPathsStatus, connections }) => shown(warmPathsStatus, connections),
                'Who to contact': Contact,
                Path: ({ contactPath }) => contactPath ?? '–',
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
