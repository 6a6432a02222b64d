import { z } from 'zod';
import { attentionSchema, findAttention } from '../../core/attention/attention.js';
import { route } from '../http/route.js';
import { accountFilter } from '../http/schemas.js';

export const attentionRoutes = [
  route({
    method: 'GET',
    path: '/attention',
    name: 'getAttention',
    summary: 'Count everything that needs your attention',
    description:
      'This includes conversations that need a reply, approvals, held leads, expired sessions, and work that a paused account or a cap of 0 blocks. Anything that you paused yourself is listed separately, in `paused`.',
    headers: ['X-User-Id'],
    query: z.strictObject(accountFilter),
    data: attentionSchema,
    handle: async ({ store, scope, query }) =>
      findAttention(store.db, await scope(query.userId), new Date(store.clock.now())),
  }),
];
