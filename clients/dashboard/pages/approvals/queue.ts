import { keepPreviousData, type UseQueryResult, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Reply, Request } from '../../../../api/contract/operations.js';
import { api } from '../../api.js';
import { type Fate, useFates } from './fates.js';

export type Approval = Reply<'GET /approvals'>['approvals'][number];
export type Filters = Pick<
  NonNullable<Request<'GET /approvals'>['query']>,
  'q' | 'campaignId' | 'userId' | 'type'
>;

/** `gone` means that the approval stopped waiting for a reason other than a decision on this page. */
export type Standing = 'open' | 'approved' | 'rejected' | 'gone';

export interface Queue {
  live: UseQueryResult<Reply<'GET /approvals'>>;
  items: { approval: Approval; standing: Standing; fate: Fate }[];
  /** How many approvals are waiting but are not on the page. */
  more: number;
  markDecided(ids: readonly string[], standing: 'approved' | 'rejected'): void;
  /** Takes away the cards that no longer wait, and adds the next ones below the rest. */
  showMore(): Promise<void>;
}

const BATCH = 25;
const LONGEST_PAGE = 1000;

/** The approvals on the page, oldest first. No card comes, goes or moves until the user asks, so no button slides under the pointer. */
export function useQueue(filters: Filters): Queue {
  const [shown, setShown] = useState<readonly Approval[]>([]);
  const [decided, setDecided] = useState<Record<string, Standing>>({});
  const query = { ...filters, order: 'asc', limit: Math.min(shown.length + BATCH, LONGEST_PAGE) } as const;
  const live = useQuery({
    queryKey: ['GET /approvals', { query }],
    queryFn: () => api.call('GET /approvals', { query }),
    placeholderData: keepPreviousData,
    // A list from an earlier visit must not become the one that is shown.
    gcTime: 0,
  });
  const waiting = live.data?.approvals ?? [];
  if (shown.length === 0 && waiting.length > 0) setShown(waiting.slice(0, BATCH));

  const items = shown.map((seen) => {
    const now = waiting.find(({ id }) => id === seen.id);
    // Only an erasure changes an approval's text without changing its id.
    const isRedacted = now && (now.text !== seen.text || now.inmail?.subject !== seen.inmail?.subject);
    const standing: Standing = decided[seen.id] ?? (now || !live.data ? 'open' : 'gone');
    return { approval: isRedacted ? now : { ...seen, holdups: now?.holdups ?? [] }, standing };
  });
  const fateOf = useFates(
    items.flatMap(({ approval, standing }) => (standing === 'open' ? [] : approval.id)),
  );
  const isShown = ({ id }: Approval): boolean => shown.some((seen) => seen.id === id);

  async function showMore(): Promise<void> {
    const approvals = (await live.refetch({ throwOnError: true })).data?.approvals ?? [];
    setShown([...approvals.filter(isShown), ...approvals.filter((one) => !isShown(one)).slice(0, BATCH)]);
    setDecided({});
  }
  return {
    live,
    items: items.map((item) => ({ ...item, fate: fateOf(item.approval.id) })),
    more: (live.data?.total ?? 0) - waiting.filter(isShown).length,
    markDecided: (ids, standing) =>
      setDecided((before) => ({ ...before, ...Object.fromEntries(ids.map((id) => [id, standing])) })),
    showMore,
  };
}
