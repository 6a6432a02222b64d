import { type ReactNode, useState } from 'react';
import { usePage } from '../../api.js';
import { nameOf, words } from '../../format.js';
import { Badge, Figures, Lines, Outside } from '../../ui/bits.js';
import { Check } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

export function CrawlResults({
  id,
  counts,
  keepsToPlace,
}: {
  keepsToPlace: boolean;
  id: string;
  counts: Partial<Record<string, number>>;
}): ReactNode {
  const [onlyLeads, setOnlyLeads] = useState(true);
  const [page, paging] = usePage('GET /campaigns/:id/people', {
    params: { id },
    query: { lead: onlyLeads || undefined },
  });
  return (
    <Card
      title="People"
      actions={<Check label="Only leads" checked={onlyLeads} onChange={() => setOnlyLeads(!onlyLeads)} />}
    >
      <Figures
        figures={{
          Leads: counts.leads,
          Visited: counts.visited,
          Queued: counts.queued,
          'Passed over': counts.passed,
          ...(keepsToPlace && { Elsewhere: counts.elsewhere }),
          Hidden: counts.hidden,
        }}
      />
      <Loaded query={page}>
        {({ people }) => (
          <Table
            rows={people}
            paging={paging}
            empty={<Empty title="Nobody yet">People appear here as their profiles are read.</Empty>}
            columns={{
              Person: (person) => (
                <Lines
                  main={<Outside href={person.profileUrl}>{nameOf(person)}</Outside>}
                  sub={person.headline}
                />
              ),
              Place: ({ location }) => location,
              State: ({ lead, state, matched }) => (
                <Lines main={<Badge status={lead ? 'lead' : state} />} sub={matched.join(', ')} />
              ),
              'Found by': ({ path }) => (
                <Lines
                  main={words(path.at(-1)?.source ?? '')}
                  sub={path.slice(0, -1).map(nameOf).join(' → ')}
                />
              ),
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}
