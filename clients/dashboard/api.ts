import {
  QueryClient,
  type UseMutationResult,
  type UseQueryResult,
  useMutation,
  useQuery,
} from '@tanstack/react-query';
import { useState } from 'react';
import { type AnyRequest, ApiError } from '../../api/contract/client.js';
import type { Arguments, Operation, Reply } from '../../api/contract/operations.js';
import { clientFor, key } from './session.js';

const REFRESH_MS = 3000;

export const api = clientFor(key ?? '');

const isRefusal = (error: unknown): boolean => error instanceof ApiError && !error.retryable;

export const queryClient = new QueryClient({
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

// Counting whom company bans match reads all of a tenant's people. A change made on the page still shows at once.
queryClient.setQueryDefaults(['GET /do-not-contact'], { refetchInterval: 10 * REFRESH_MS });

/** A route's reply, kept current. */
export function useApi<Op extends Operation>(
  operation: Op,
  ...request: Arguments<Op>
): UseQueryResult<Reply<Op>> {
  return useQuery({ queryKey: [operation, ...request], queryFn: () => api.call(operation, ...request) });
}

export interface Paging {
  back?: () => void;
  forward?: () => void;
}

/** One page of a list. Another filter starts again from the first. */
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

const randomKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** A change. If its answer was lost, the next try carries the same idempotency key, and so does nothing twice. */
export function useChange<Given, Result>(
  change: (given: Given, idempotencyKey: string) => Promise<Result>,
): UseMutationResult<Result, Error, Given> {
  const [idempotencyKey, setIdempotencyKey] = useState(randomKey);
  return useMutation({
    async mutationFn(given: Given): Promise<Result> {
      try {
        const result = await change(given, idempotencyKey);
        setIdempotencyKey(randomKey());
        return result;
      } catch (error) {
        if (isRefusal(error)) setIdempotencyKey(randomKey());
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
