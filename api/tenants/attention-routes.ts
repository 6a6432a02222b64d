import { z } from 'zod';
import { attentionSchema, findAttention } from '../../core/tenants/attention.js';
import { route } from '../http/route.js';
import { accountFilter } from '../http/schemas.js';

export const attentionRoutes = [
  route({
    method: 'GET',
    path: '/attention',
    name: 'getAttention',
    summary: 'Count everything that waits for a person',
    description:
      'Such as unanswered replies, approvals, held leads and ended sessions. What its owner has paused is left out.',
    headers: ['X-User-Id'],
    query: z.strictObject(accountFilter),
    data: attentionSchema,
    handle: async ({ store, scope, query }) => findAttention(store.db, await scope(query.userId)),
  }),
];
