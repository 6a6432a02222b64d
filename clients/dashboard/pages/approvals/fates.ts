import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { api } from '../../api.js';
import type { Action } from '../../ui/action-card.js';

const MOST_AT_ONCE = 100;

/** Null for an action that has been deleted, and undefined until it has been read. */
export type Fate = Action | null | undefined;

/** Keeps following actions that no longer wait for the user, since a reply, an edit or a cancellation can still stop them. */
export function useFates(ids: readonly string[]): (id: string) => Fate {
  async function readAll(): Promise<Record<string, Action | null>> {
    const fates: Record<string, Action | null> = Object.fromEntries(ids.map((id) => [id, null]));
    for (let start = 0; start < ids.length; start += MOST_AT_ONCE) {
      const query = { ids: ids.slice(start, start + MOST_AT_ONCE).join(), limit: MOST_AT_ONCE };
      for (const action of (await api.call('GET /actions', { query })).actions) fates[action.id] = action;
    }
    return fates;
  }
  const { data } = useQuery({
    queryKey: ['fates', ids],
    queryFn: readAll,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return (id) => (ids.includes(id) ? data?.[id] : undefined);
}
