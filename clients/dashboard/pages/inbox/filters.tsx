import type { ReactNode } from 'react';
import type { Request } from '../../../../api/contract/operations.js';
import { useAccounts, useApi } from '../../api.js';
import { Input, Select } from '../../ui/form.js';
import { useSettled } from '../../ui/search.js';
import { useUrlFilter } from '../../ui/url-filters.js';
import { useRemarkFilters } from '../people/remarks.js';

/** The keys are the names of the API's filters. */
const VIEWS = {
  '': 'All',
  unanswered: 'Waiting for my reply',
  unread: 'Unread',
  unsent: 'Reply not sent yet',
  snoozed: 'Snoozed',
  dismissed: 'No reply needed',
};

/** The inbox's query, and the fields that make it. */
export function useInboxFilters(): [NonNullable<Request<'GET /conversations'>['query']>, ReactNode] {
  const accounts = useAccounts() ?? [];
  const campaigns =
    useApi('GET /campaigns', { query: { limit: 200 } }).data?.campaigns.filter(
      ({ type }) => type === 'outreach',
    ) ?? [];
  const [words, setWords] = useUrlFilter('q');
  const [view, setView] = useUrlFilter('view');
  const [campaignId, setCampaignId] = useUrlFilter('campaignId');
  const [userId, setUserId] = useUrlFilter('userId');
  const [remarks, remarkFields] = useRemarkFilters();
  return [
    {
      q: useSettled(words.trim()),
      ...remarks,
      ...(view && Object.hasOwn(VIEWS, view) && { [view]: true }),
      campaignId: campaignId || undefined,
      userId: userId || undefined,
    },
    <search key="filters" className="filters">
      <Input
        label="Search messages"
        type="search"
        placeholder="Text, name, email or URL"
        maxLength={2000}
        value={words}
        onChange={({ target }) => setWords(target.value)}
      />
      <Select label="Show" options={VIEWS} value={view} onChange={({ target }) => setView(target.value)} />
      <Select
        label="Campaign"
        options={{ '': 'Any', ...Object.fromEntries(campaigns.map(({ id, name }) => [id, name ?? ''])) }}
        value={campaignId}
        onChange={({ target }) => setCampaignId(target.value)}
      />
      {(accounts.length > 1 || userId) && (
        <Select
          label="Sender"
          options={{
            '': 'Any',
            ...Object.fromEntries(accounts.map((account) => [account.userId, account.name])),
          }}
          value={userId}
          onChange={({ target }) => setUserId(target.value)}
        />
      )}
      {remarkFields}
    </search>,
  ];
}
