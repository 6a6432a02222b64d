import {
  QueryCache,
  QueryClient,
  type UseMutationResult,
  type UseQueryResult,
  useMutation,
  useQuery,
} from '@tanstack/react-query';
import { useState } from 'react';
import { type AnyRequest, ApiError } from '../../api/contract/client.js';
import type { Arguments, Operation, Reply } from '../../api/contract/operations.js';
import { afterFailure, newAttempt } from './attempt.js';
import { clientFor, key } from './session.js';

const REFRESH_MS = 3000;

export const api = clientFor(key ?? '');

const hasStatus = (error: unknown, ...statuses: number[]): boolean =>
  error instanceof ApiError && statuses.includes(error.statusCode);

const isRefusal = (error: unknown): boolean => error instanceof ApiError && !error.retryable;

export const isGone = (error: unknown): boolean => hasStatus(error, 404, 410);

export const isSignedOut = (error: unknown): boolean => hasStatus(error, 401);

export const isStale = (error: unknown): boolean =>
  error instanceof ApiError && error.code === 'stale_version';

export const queryClient = new QueryClient({
  queryCache: new QueryCache({
    // Cached data survives an outage, but is dropped when it has been erased or the key may no longer see it.
    onError(error, query): void {
      if (isGone(error) || hasStatus(error, 401, 403)) query.setState({ data: undefined });
    },
  }),
  defaultOptions: {
    // The API may be on this very machine, which needs no network.
    queries: {
      networkMode: 'always',
      retry: false,
      refetchInterval: ({ state }) => !isRefusal(state.error) && REFRESH_MS,
    },
    mutations: { networkMode: 'always', onSettled: () => queryClient.invalidateQueries() },
  },
});

// This route reads all of a tenant's people to count the matches, so it is polled less often.
queryClient.setQueryDefaults(['GET /do-not-contact'], { refetchInterval: 10 * REFRESH_MS });
// The comparison compiles up to 200 dossiers.
queryClient.setQueryDefaults(['GET /dossiers/comparison'], { refetchInterval: 10 * REFRESH_MS });
// An estimate reads all of a list's rows.
queryClient.setQueryDefaults(['GET /lists/:id/enrichment'], { refetchInterval: 10 * REFRESH_MS });

/** Drops the cached data of other pages. Otherwise Back would briefly show what was just erased. */
export const forgetUnseen = (): void => queryClient.removeQueries({ type: 'inactive' });

/** Returns a route's response, and keeps it current. */
export function useApi<Op extends Operation>(
  operation: Op,
  ...request: Arguments<Op>
): UseQueryResult<Reply<Op>> {
  return useQuery({ queryKey: [operation, ...request], queryFn: () => api.call(operation, ...request) });
}

/** Fetches a route now, and updates every part of the page that uses it. */
export async function refetched<Op extends Operation>(
  operation: Op,
  ...request: Arguments<Op>
): Promise<Reply<Op>> {
  const queryKey = [operation, ...request];
  // A poll that is in flight may return data from before the change.
  await queryClient.cancelQueries({ queryKey });
  const reply = await api.call(operation, ...request);
  queryClient.setQueryData<unknown>(queryKey, reply);
  return reply;
}

export interface Paging {
  back?: () => void;
  forward?: () => void;
}

/** Returns one page of a list. Changing the filter goes back to the first page. */
export function usePage<Op extends Operation>(
  operation: Op,
  ...[given]: Arguments<Op>
): [UseQueryResult<Reply<Op>>, Paging] {
  const request = given as AnyRequest | undefined;
  const filter = JSON.stringify(request);
  const [trail, setTrail] = useState({ filter, cursors: [] as string[] });
  const cursors = trail.filter === filter ? trail.cursors : [];
  const page = { ...request, query: { limit: 25, ...request?.query, cursor: cursors.at(-1) } };
  const query = useApi(operation, ...([page] as unknown as Arguments<Op>));
  const next = (query.data as { nextCursor?: string | null } | undefined)?.nextCursor;
  return [
    query,
    {
      back: cursors.length > 0 ? (): void => setTrail({ filter, cursors: cursors.slice(0, -1) }) : undefined,
      forward: next ? (): void => setTrail({ filter, cursors: [...cursors, next] }) : undefined,
    },
  ];
}

/** A change. If its response was lost, the retry carries the same idempotency key, so nothing is done twice. */
export function useChange<Given, Result>(
  change: (given: Given, idempotencyKey: string) => Promise<Result>,
): UseMutationResult<Result, Error, Given> {
  const [attempt, setAttempt] = useState(newAttempt);
  return useMutation({
    async mutationFn(given: Given): Promise<Result> {
      try {
        const result = await change(given, attempt.idempotencyKey);
        setAttempt(newAttempt());
        return result;
      } catch (error) {
        setAttempt(afterFailure(attempt, error));
        throw error;
      }
    },
  });
}

export function useAccounts(): Reply<'GET /accounts'>['accounts'] | undefined {
  return useApi('GET /accounts', { query: { limit: 1000 } }).data?.accounts;
}

export async function saveFile(response: Response): Promise<void> {
  const link = document.createElement('a');
  link.download = /filename="(.+)"/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? '';
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  URL.revokeObjectURL(link.href);
}
