import { type ReactNode, useState } from 'react';
import type { Request } from '../../../../api/contract/operations.js';
import { useAccounts, useApi } from '../../api.js';
import { Select } from '../../ui/form.js';
import { useSearch } from '../../ui/search.js';
import { useRemarkFilters } from '../people/remarks.js';

const VIEWS = { '': 'All', unanswered: 'Waiting for my answer', unread: 'Unread' };

/** The inbox's query, and the fields that make it. */
export function useInboxFilters(
  firstView: keyof typeof VIEWS,
): [NonNullable<Request<'GET /conversations'>['query']>, ReactNode] {
  const accounts = useAccounts() ?? [];
  const campaigns =
    useApi('GET /campaigns', { query: { limit: 200 } }).data?.campaigns.filter(
      ({ type }) => type === 'outreach',
    ) ?? [];
  const [q, search] = useSearch('Search messages');
  const [remarks, remarkFields] = useRemarkFilters();
  const [chosen, setChosen] = useState({ view: firstView as string, campaignId: '', userId: '' });
  const select = (label: string, name: keyof typeof chosen, options: Record<string, string>): ReactNode => (
    <Select
      label={label}
      options={options}
      value={chosen[name]}
      onChange={({ target }) => setChosen({ ...chosen, [name]: target.value })}
    />
  );
  return [
    {
      q,
      ...remarks,
      unread: chosen.view === 'unread' || undefined,
      unanswered: chosen.view === 'unanswered' || undefined,
      campaignId: chosen.campaignId || undefined,
      userId: chosen.userId || undefined,
    },
    <search key="filters" className="filters">
      {search}
      {select('Show', 'view', VIEWS)}
      {select('In the campaign', 'campaignId', {
        '': 'Any',
        ...Object.fromEntries(campaigns.map(({ id, name }) => [id, name ?? ''])),
      })}
      {accounts.length > 1 &&
        select('Of the sender', 'userId', {
          '': 'Any',
          ...Object.fromEntries(accounts.map(({ userId, name }) => [userId, name])),
        })}
      {remarkFields}
    </search>,
  ];
}
