import type { UseQueryResult } from '@tanstack/react-query';
import type { Reply } from '../../../../api/contract/operations.js';
import { useApi } from '../../api.js';
import { useResultsTimeZone } from '../results/time-zone.js';

export function useFunnel(id: string): UseQueryResult<Reply<'GET /campaigns/:id/funnel'>> {
  return useApi('GET /campaigns/:id/funnel', { params: { id }, query: { timeZone: useResultsTimeZone() } });
}
