import type { ReactNode } from 'react';
import type { CrawlReason } from '../../../../core/crawl/crawl.js';
import { api, saveFile, usePage } from '../../api.js';
import { count, nameOf, words } from '../../format.js';
import { Badge, Figures, Lines, Outside } from '../../ui/bits.js';
import { ActionButton } from '../../ui/buttons.js';
import { Check } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { useSearch } from '../../ui/search.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { useUrlFilter } from '../../ui/url-filters.js';
import type { Crawl } from './crawl-settings.js';

const REASONS: Record<CrawlReason, string> = {
  no_match: 'Their headline does not match the rules',
  excluded: 'Their headline contains an excluded keyword',
  profile_mismatch: 'Their profile does not match the rules',
  connection: 'Already a connection of the account',
  own_profile: "The account's own profile",
  elsewhere: "Outside the search's location",
  too_deep: 'Beyond the maximum depth',
  hidden: 'Their profile is hidden',
  failed: 'Their profile could not be read',
  passed: 'Skipped because of their headline',
  visited: 'Read, but did not match the rules',
  queued: 'Found, and waiting to be read',
};

const explain = ({ endedAt }: Crawl, reason: CrawlReason): string =>
  reason === 'queued' && endedAt ? 'Found, but the crawl ended before reading them' : REASONS[reason];

function Nobody({ crawl: { endedAt }, onlyLeads }: { crawl: Crawl; onlyLeads: boolean }): ReactNode {
  if (!endedAt) return <Empty title="No people yet">People appear here as their profiles are read.</Empty>;
  return (
    <Empty title={onlyLeads ? 'No leads' : 'No people'}>
      The crawl has ended and found {onlyLeads ? 'no leads' : 'nobody'}.
    </Empty>
  );
}

export function CrawlResults({ crawl }: { crawl: Crawl }): ReactNode {
  const { id, counts, reasons } = crawl;
  const [shown, show] = useUrlFilter('show', 'leads');
  const onlyLeads = shown === 'leads';
  const [q, searchField] = useSearch('Find a person', 'Name, profile URL or email');
  const request = {
    params: { id },
    query: { lead: onlyLeads || undefined, q: q || undefined, sort: 'score' as const },
  };
  const [page, paging] = usePage('GET /campaigns/:id/people', request);
  const others = (Object.keys(REASONS) as CrawlReason[]).filter((reason) => reasons[reason]);
  const otherCount = others.reduce((sum, reason) => sum + (reasons[reason] ?? 0), 0);
  return (
    <Card
      title="People"
      lead="Sorted by score, highest first."
      actions={
        <>
          {searchField}
          <Check label="Only leads" checked={onlyLeads} onChange={() => show(onlyLeads ? 'all' : 'leads')} />
          <ActionButton
            label="Export CSV"
            needs="read"
            run={() => api.download('GET /exports/campaigns/:id', request).then(saveFile)}
          />
          <ActionButton
            label="Export graph"
            needs="read"
            run={() => api.download('GET /exports/graphs/:id', { params: { id } }).then(saveFile)}
          />
        </>
      }
    >
      {crawl.isJudging && (
        <p role="status">Andante is applying the new rules, so these results may still change.</p>
      )}
      <Figures
        figures={{
          Leads: counts.leads,
          'Not leads': otherCount,
          'Profiles read': counts.visited,
          ...(crawl.settings.keepToPlace === true && { 'Outside the location': counts.elsewhere }),
        }}
      />
      {others.length > 0 && (
        <>
          <h3>Why the others are not leads</h3>
          <ul>
            {others.map((reason) => (
              <li key={reason}>
                {explain(crawl, reason)}: <b>{count(reasons[reason] ?? 0)}</b>
              </li>
            ))}
          </ul>
        </>
      )}
      <Loaded query={page}>
        {({ people }) => (
          <Table
            rows={people}
            paging={paging}
            empty={
              q ? (
                <Empty title="Nobody matches this search" />
              ) : (
                <Nobody crawl={crawl} onlyLeads={onlyLeads} />
              )
            }
            columns={{
              Person: (person) => (
                <Lines
                  main={<Outside href={person.profileUrl}>{nameOf(person)}</Outside>}
                  sub={person.headline}
                />
              ),
              Location: ({ location }) => location,
              Score: ({ score, matched }) => <Lines main={count(score)} sub={matched.join(', ')} />,
              State: ({ reason, unmet }) => (
                <Lines
                  main={reason ? explain(crawl, reason) : <Badge status="lead" />}
                  sub={unmet.length > 0 && `Does not match ${unmet.map((rule) => `"${rule}"`).join(', ')}`}
                />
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
