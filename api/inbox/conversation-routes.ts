import { z } from 'zod';
import { futureTimeFor } from '../../core/accounts/local-time.js';
import { lockAccount } from '../../core/accounts/store/accounts.js';
import { type Action, findAuthors } from '../../core/actions/store/actions.js';
import { notFound } from '../../core/errors.js';
import { type IdSet, listConversations } from '../../core/inbox/store/conversation-search.js';
import { type Conversation, updateConversation } from '../../core/inbox/store/conversations.js';
import { findParticipants } from '../../core/inbox/store/participants.js';
import { findLastMessages, listMessages } from '../../core/inbox/store/messages.js';
import { findPendingReplies } from '../../core/inbox/store/pending-replies.js';
import { dismissConversation } from '../../core/inbox/store/unanswered.js';
import { findUnanswered } from '../../core/inbox/unanswered.js';
import { LATER_FORMS, laterSchema } from '../../core/later.js';
import { personCardSchema, profileUrl } from '../../core/people/person.js';
import { remarksQuery, remarksSchema } from '../../core/people/remarks.js';
import { personSearchSchema } from '../../core/people/search/person-search.js';
import { findPerson } from '../../core/people/store/people.js';
import { nextCursor, timePageQuery, timestamp } from '../../core/schemas.js';
import { fullName } from '../../core/wording/full-name.js';
import { actionSchema, presentActions } from '../actions/action-call.js';
import { getConversation } from '../actions/recipient.js';
import { type Call, route } from '../http/route.js';
import { accountFilter, flag, idParams, personRefOf, wordsQuery } from '../http/schemas.js';
import { lastMessageSchema, messageSchema, presentLastMessage } from './message.js';

const authorsSchema = z.object({
  sentBy: z.string().nullable().describe('The name of the key that sent it directly.'),
  approvedBy: z.string().nullable(),
});

const conversationSchema = z.object({
  id: z.string(),
  accountId: z.string(),
  threadId: z.string().describe("LinkedIn's own id."),
  title: z.string().nullable(),
  participants: z
    .array(
      personCardSchema
        .omit({ degree: true })
        .extend({ personId: z.string(), name: z.string(), profileUrl: z.string(), ...remarksSchema.shape }),
    )
    .describe('Without the owner.'),
  group: z.boolean(),
  inmail: z.boolean(),
  sponsored: z.boolean(),
  archived: z.boolean(),
  canReply: z.boolean(),
  unreadCount: z.number(),
  unanswered: z
    .boolean()
    .describe('They had the last word and it has not been dismissed, or its snooze has run out.'),
  dismissed: z.boolean().describe('They had the last word, and it needs no answer.'),
  unsent: z.boolean().describe('Its messages have `pending` replies.'),
  sendsAt: timestamp
    .nullable()
    .describe('If all of those are scheduled and need nothing more: when the first is due.'),
  snoozedUntil: timestamp
    .nullable()
    .describe('It stays set after that time, until you answer or dismiss the conversation.'),
  lastActivityAt: timestamp,
  lastMessage: lastMessageSchema.nullable(),
});

const messagePage = z.object({ messages: z.array(messageSchema), nextCursor });
export const conversationParams = z.object({
  id: z.string().describe("Its id here, or LinkedIn's thread id."),
});

function sendsAtOf(pending: readonly Action[]): Date | null {
  const times = pending.flatMap(({ status, sendAt }) =>
    status === 'queued' && sendAt ? sendAt.getTime() : [],
  );
  return times.length > 0 && times.length === pending.length ? new Date(Math.min(...times)) : null;
}

async function present(
  { store, reach }: Call,
  conversations: readonly Conversation[],
): Promise<z.infer<typeof conversationSchema>[]> {
  const ids = conversations.map(({ id }) => id);
  const now = new Date(store.clock.now());
  const [people, lastMessages, unanswered, dismissed, pending] = await Promise.all([
    findParticipants(store.db, ids),
    findLastMessages(store.db, ids),
    findUnanswered(store.db, { ...reach, conversationIds: ids, dismissed: false, now }),
    findUnanswered(store.db, { ...reach, conversationIds: ids, dismissed: true, now }),
    findPendingReplies(store.db, reach, ids),
  ]);
  return conversations.map((conversation) => ({
    ...conversation,
    group: conversation.isGroup,
    unanswered: unanswered.includes(conversation.id),
    dismissed: dismissed.includes(conversation.id),
    unsent: pending.some(({ shownIn }) => shownIn === conversation.id),
    sendsAt: sendsAtOf(pending.filter(({ shownIn }) => shownIn === conversation.id)),
    participants: people
      .filter(({ conversationId }) => conversationId === conversation.id)
      .map((person) => ({ ...person, name: fullName(person), profileUrl: profileUrl(person) })),
    lastMessage: presentLastMessage(
      lastMessages.find(({ conversationId }) => conversationId === conversation.id),
    ),
  }));
}

async function showConversation(
  call: Call<{ id: string }>,
): Promise<{ conversation: z.infer<typeof conversationSchema> }> {
  const [conversation] = await present(call, [
    await getConversation(call.store.db, { tenantId: call.tenant.id }, call.params.id),
  ]);
  return { conversation: conversation as z.infer<typeof conversationSchema> };
}

export const conversationRoutes = [
  route({
    method: 'GET',
    path: '/conversations',
    name: 'listConversations',
    summary: 'List conversations, latest activity first',
    headers: ['X-User-Id'],
    query: timePageQuery.extend({
      ...accountFilter,
      ...remarksQuery,
      unread: flag.optional(),
      unanswered: flag.optional().describe('Only those that wait for your answer.'),
      dismissed: flag.optional().describe('Only those that were said to need no answer.'),
      unsent: flag.optional().describe('Only those with a reply that has not gone.'),
      snoozed: flag.optional(),
      campaignId: idParams.shape.id
        .optional()
        .describe("Only those of this campaign's leads with their senders."),
      sponsored: flag.optional(),
      person: z.string().optional().describe('Their id here, or any LinkedIn id or address.'),
      q: personSearchSchema.describe(
        "Words of one message, or a participant's name, headline, profile URL, id or email.",
      ),
    }),
    data: z.object({ conversations: z.array(conversationSchema), nextCursor }),
    async handle(call) {
      const { userId, person: named, limit, cursor, unanswered, dismissed, ...filter } = call.query;
      const person =
        named === undefined ? null : await findPerson(call.store.db, call.tenant.id, personRefOf(named));
      if (person === undefined) return { conversations: [], nextCursor: null };
      const reach = await call.scope(userId);
      const now = new Date(call.store.clock.now());
      const setOf = async (isIn: boolean | undefined, dismissed: boolean): Promise<IdSet[]> =>
        isIn === undefined
          ? []
          : [{ isIn, ids: await findUnanswered(call.store.db, { ...reach, dismissed, now }) }];
      const sets = [...(await setOf(unanswered, false)), ...(await setOf(dismissed, true))];
      const page = await listConversations(
        call.store.db,
        { ...reach, ...filter, now, sets, personId: person?.id },
        { limit, cursor },
      );
      return { conversations: await present(call, page.rows), nextCursor: page.nextCursor };
    },
  }),
  route({
    method: 'GET',
    path: '/conversations/:id',
    name: 'getConversation',
    summary: 'Show a conversation',
    params: conversationParams,
    data: z.object({ conversation: conversationSchema }),
    handle: showConversation,
  }),
  route({
    method: 'PATCH',
    path: '/conversations/:id',
    name: 'dismissConversation',
    summary: 'Snooze a conversation, say that it needs no answer, or take either back',
    description: 'Both end when they write again.',
    params: conversationParams,
    body: z
      .strictObject({
        dismissed: z.boolean().optional(),
        snoozedUntil: laterSchema
          .nullish()
          .describe(`When it waits for you again. ${LATER_FORMS} Null ends the snooze.`),
        messageId: idParams.shape.id
          .optional()
          .describe('The last message that you have read. A later one still waits.'),
      })
      .refine(
        ({ dismissed, snoozedUntil }) => (dismissed === undefined) !== (snoozedUntil === undefined),
        'Expected either `dismissed` or `snoozedUntil`',
      ),
    data: z.object({ conversation: conversationSchema }),
    async handle(call) {
      const { store, tenant, params, body } = call;
      const conversation = await getConversation(store.db, { tenantId: tenant.id }, params.id);
      const { id } = conversation;
      await store.transact(async (tx) => {
        // A sync stores messages under this lock, so each is either covered by the snooze or ends it.
        await lockAccount(tx, conversation.accountId);
        const until = body.snoozedUntil
          ? await futureTimeFor(tx, conversation, 'snoozedUntil', body.snoozedUntil)
          : null;
        if (!until && !body.dismissed)
          await updateConversation(tx, id, { dismissedThrough: null, snoozedUntil: null });
        else if (!(await dismissConversation(tx, id, { messageId: body.messageId, until })))
          throw notFound('message in this conversation', '/api/conversations/{id}/messages');
      });
      return showConversation(call);
    },
  }),
  route({
    method: 'GET',
    path: '/conversations/:id/messages',
    name: 'listConversationMessages',
    summary: "List a conversation's messages",
    params: conversationParams,
    query: timePageQuery.extend({
      order: z.enum(['asc', 'desc']).default('asc').describe('By the time sent.'),
    }),
    data: messagePage.extend({
      messages: z.array(messageSchema.extend(authorsSchema.shape)),
      pending: z
        .array(actionSchema)
        .describe(
          'The replies that have not gone, oldest first: those that are queued, are scheduled, await approval, are unconfirmed or have failed. Every page has them all.',
        ),
    }),
    async handle(call) {
      const { store, tenant, reach, params, query } = call;
      const { id } = await getConversation(store.db, { tenantId: tenant.id }, params.id);
      // They are read before the messages, so that a reply which leaves in between is not missing from both.
      const pending = await findPendingReplies(store.db, reach, [id]);
      const { rows, nextCursor } = await listMessages(
        store.db,
        { tenantId: tenant.id, conversationId: id },
        query,
        query.order,
      );
      const authors = await findAuthors(
        store.db,
        rows.map((message) => message.id),
      );
      const messages = rows.map((message) => {
        const { createdBy = null, decidedBy = null } = authors.get(message.id) ?? {};
        return { ...message, sentBy: createdBy, approvedBy: decidedBy };
      });
      const unsent = pending.filter(
        ({ originToken }) => !rows.some((message) => message.originToken === originToken),
      );
      return { messages, pending: await presentActions(call, unsent), nextCursor };
    },
  }),
  route({
    method: 'GET',
    path: '/messages',
    name: 'searchMessages',
    summary: 'Search all messages, newest first',
    headers: ['X-User-Id'],
    query: timePageQuery.extend({
      ...accountFilter,
      q: wordsQuery,
      direction: z.enum(['in', 'out']).optional(),
    }),
    data: messagePage,
    async handle(call) {
      const { userId, q, direction } = call.query;
      const { rows, nextCursor } = await listMessages(
        call.store.db,
        { ...(await call.scope(userId)), q, direction },
        call.query,
        'desc',
      );
      return { messages: rows, nextCursor };
    },
  }),
];
