import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { ReportRow } from '../../../../core/reports/outreach.js';
import { STAGES } from '../../../../core/reports/stages.js';
import { DAY } from '../../../../core/time.js';
import { api, saveFile, useAccounts, useApi } from '../../api.js';
import { count, words } from '../../format.js';
import { ActionButton } from '../../ui/buttons.js';
import { Input, Select } from '../../ui/form.js';
import { Card, Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { useUrlFilter } from '../../ui/url-filters.js';
import { dateOf, datesBetween, StageChart } from './chart.js';
import { useResultsTimeZone } from './time-zone.js';

interface Filter {
  from?: string;
  to?: string;
  userId?: string;
  campaignId?: string;
  timeZone: string;
}

type GroupBy = 'day' | 'week' | 'campaign' | 'sender';

const MOST_DAYS_CHARTED = 92;
/** A year that is still being typed, such as 0020, would make thousands of columns. */
const EARLIEST = '2020-01-01';

/** The Swedish locale formats dates as YYYY-MM-DD, which is what the API takes. */
const todayIn = (timeZone: string): string => new Date().toLocaleDateString('sv', { timeZone });

const COUNTS = Object.fromEntries(
  STAGES.map((stage) => [words(stage), (row: ReportRow) => count(row[stage])]),
);

function Export({ filter, groupBy }: { filter: Filter; groupBy: GroupBy }): ReactNode {
  const query = { ...filter, groupBy };
  return (
    <ActionButton
      label={`CSV by ${groupBy}`}
      needs="read"
      run={async () => saveFile(await api.download('GET /exports/reports/outreach', { query }))}
    />
  );
}

function Breakdown({ filter, groupBy }: { filter: Filter; groupBy: 'campaign' | 'sender' }): ReactNode {
  const nameOf = ({ key, name }: ReportRow): ReactNode =>
    groupBy === 'campaign' ? <Link href={`/campaigns/${key}`}>{name}</Link> : <bdi>{name}</bdi>;
  return (
    <Card title={`By ${groupBy}`} actions={<Export filter={filter} groupBy={groupBy} />}>
      <Loaded query={useApi('GET /reports/outreach', { query: { ...filter, groupBy } })}>
        {({ rows }) => (
          <div className="tally">
            <Table rows={rows} columns={{ [words(groupBy)]: nameOf, ...COUNTS }} />
          </div>
        )}
      </Loaded>
    </Card>
  );
}

function Results({ filter }: { filter: Filter }): ReactNode {
  const today = todayIn(filter.timeZone);
  const to = filter.to && filter.to < today ? filter.to : today;
  const isShort = filter.from && Date.parse(to) - Date.parse(filter.from) <= MOST_DAYS_CHARTED * DAY;
  const unit = isShort ? 'day' : 'week';
  return (
    <Loaded query={useApi('GET /reports/outreach', { query: { ...filter, groupBy: unit } })}>
      {({ rows, rows: [first], totals }) =>
        first ? (
          <>
            <Card title={`By ${unit}`} actions={<Export filter={filter} groupBy={unit} />}>
              <StageChart
                rows={rows}
                totals={totals}
                unit={unit}
                dates={datesBetween(filter.from ?? first.key, to, unit)}
              />
            </Card>
            <Breakdown filter={filter} groupBy="campaign" />
            <Breakdown filter={filter} groupBy="sender" />
          </>
        ) : (
          <Card>
            <Empty title="No results for these dates">
              Choose other dates, or <Link href="/campaigns/new-outreach">start an outreach campaign</Link>.
            </Empty>
          </Card>
        )
      }
    </Loaded>
  );
}

function Report({ timeZone }: { timeZone: string }): ReactNode {
  const today = todayIn(timeZone);
  const fields = {
    from: useUrlFilter('from', dateOf(Date.parse(today) - 29 * DAY)),
    to: useUrlFilter('to', today),
    campaignId: useUrlFilter('campaignId'),
    userId: useUrlFilter('userId'),
  };
  const given = Object.entries(fields).map(([name, [value]]) => [name, value || undefined]);
  const filter: Filter = { ...Object.fromEntries(given), timeZone };
  const senders = (useAccounts() ?? []).map(({ userId, name }) => [userId, name]);
  const campaigns = (useApi('GET /campaigns', { query: { limit: 100 } }).data?.campaigns ?? [])
    .filter(({ type }) => type === 'outreach')
    .map(({ id, name }) => [id, name]);
  const sets = (name: keyof typeof fields): object => ({
    onChange({ target }: { target: HTMLInputElement | HTMLSelectElement }): void {
      if (target.validity.valid) fields[name][1](target.value);
    },
  });
  return (
    <>
      <Card>
        <div className="grid tight">
          <Input label="From" type="date" min={EARLIEST} defaultValue={filter.from} {...sets('from')} />
          <Input label="To" type="date" min={EARLIEST} defaultValue={filter.to} {...sets('to')} />
          <Select
            label="Campaign"
            options={Object.fromEntries([['', 'All campaigns'], ...campaigns])}
            value={filter.campaignId ?? ''}
            {...sets('campaignId')}
          />
          <Select
            label="Sender"
            options={Object.fromEntries([['', 'All senders'], ...senders])}
            value={filter.userId ?? ''}
            {...sets('userId')}
          />
        </div>
      </Card>
      <Results filter={filter} />
    </>
  );
}

export function ResultsPage(): ReactNode {
  const timeZone = useResultsTimeZone();
  const days = timeZone ? ` Dates are in the time zone ${timeZone}.` : '';
  return (
    <Page
      title="Results"
      lead={`Each lead counts once at each stage, on the day that it reached the stage.${days}`}
    >
      {timeZone && <Report timeZone={timeZone} />}
    </Page>
  );
}
