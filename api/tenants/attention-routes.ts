import { z } from 'zod';
import { attentionSchema, findAttention } from '../../core/attention/attention.js';
import { route } from '../http/route.js';
import { accountFilter } from '../http/schemas.js';

export const attentionRoutes = [
  route({
    method: 'GET',
    path: '/attention',
    name: 'getAttention',
    summary: 'Count everything that waits for a person',
    description:
      'Such as unanswered replies, approvals, held leads, ended sessions, and work that a paused account or a cap of 0 keeps waiting. An inbox, campaign, lead or job that its owner has paused is listed apart, in `paused`.',
    headers: ['X-User-Id'],
    query: z.strictObject(accountFilter),
    data: attentionSchema,
    handle: async ({ store, scope, query }) =>
      findAttention(store.db, await scope(query.userId), new Date(store.clock.now())),
  }),
];
