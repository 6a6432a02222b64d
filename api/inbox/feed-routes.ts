import { z } from 'zod';
import { feedCursorSchema, readFeed } from '../../core/inbox/feed.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import { route } from '../http/route.js';
import { accountFilter } from '../http/schemas.js';
import { messageSchema } from './message.js';

const changedSchema = messageSchema.extend({ accountId: z.string(), deleted: z.literal(false) });
const deletedSchema = changedSchema.pick({ id: true, conversationId: true, accountId: true }).extend({
  deleted: z.literal(true).describe('The message was erased, has expired, or was deleted with its account.'),
});

export const feedRoutes = [
  route({
    method: 'GET',
    path: '/messages/changes',
    name: 'listMessageChanges',
    summary: 'List the messages that are new, changed or deleted since a cursor',
    description:
      'Each message is returned in its current state. Without `cursor`, the feed starts at the beginning, so you can use it to keep a complete copy.',
    headers: ['X-User-Id'],
    query: pageQuery.extend({
      ...accountFilter,
      cursor: feedCursorSchema.optional().describe('The `pollCursor` of the last response.'),
    }),
    data: z.object({
      messages: z.array(
        z.union([
          changedSchema.meta({ title: 'ChangedMessage' }),
          deletedSchema.meta({ title: 'DeletedMessage' }),
        ]),
      ),
      nextCursor,
      pollCursor: z.string().describe('Pass this as `cursor` to get later changes. It does not expire.'),
    }),
    handle: async (call) => readFeed(call.store.db, await call.scope(call.query.userId), call.query),
  }),
];
