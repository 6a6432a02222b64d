import { z } from 'zod';
import { futureTimeFor } from '../../core/accounts/local-time.js';
import { lockAccount } from '../../core/accounts/store/accounts.js';
import { type Action, findAuthors } from '../../core/actions/store/actions.js';
import { notFound } from '../../core/errors.js';
import { type IdSet, listConversations } from '../../core/inbox/store/conversation-search.js';
import { type Conversation, updateConversation } from '../../core/inbox/store/conversations.js';
import { findLastMessages, listMessages } from '../../core/inbox/store/messages.js';
import { findParticipants } from '../../core/inbox/store/participants.js';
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
  sentBy: z.string().nullable().describe('The name of the API key that sent it, unless a campaign did.'),
  approvedBy: z.string().nullable(),
});

const conversationSchema = z.object({
  id: z.string(),
  accountId: z.string(),
  threadId: z.string().describe("LinkedIn's id for the conversation."),
  title: z.string().nullable(),
  participants: z
    .array(
      personCardSchema
        .omit({ degree: true })
        .extend({ personId: z.string(), name: z.string(), profileUrl: z.string(), ...remarksSchema.shape }),
    )
    .describe("Everyone except the account's owner."),
  group: z.boolean(),
  inmail: z.boolean(),
  sponsored: z.boolean(),
  archived: z.boolean(),
  canReply: z.boolean(),
  unreadCount: z.number(),
  unanswered: z
    .boolean()
    .describe(
      'True if the other person wrote last and you have not dismissed it, or if its snooze has expired.',
    ),
  dismissed: z
    .boolean()
    .describe('True if the other person wrote last and you marked it as needing no reply.'),
  unsent: z
    .boolean()
    .describe('True if it has replies that have not been sent. Its messages list them in `pending`.'),
  sendsAt: timestamp
    .nullable()
    .describe('When the first pending reply is due, if all of them are scheduled and none needs approval.'),
  snoozedUntil: timestamp
    .nullable()
    .describe('When the snooze expires. The value stays until you reply or dismiss the conversation.'),
  lastActivityAt: timestamp,
  lastMessage: lastMessageSchema.nullable(),
});

const messagePage = z.object({ messages: z.array(messageSchema), nextCursor });
export const conversationParams = z.object({
  id: z.string().describe("The conversation's id, or LinkedIn's thread id."),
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
      unanswered: flag.optional().describe('Only conversations that are waiting for your reply.'),
      dismissed: flag.optional().describe('Only conversations marked as needing no reply.'),
      unsent: flag.optional().describe('Only conversations with a pending reply.'),
      snoozed: flag.optional(),
      campaignId: idParams.shape.id
        .optional()
        .describe("Only conversations between this campaign's leads and their senders."),
      sponsored: flag.optional(),
      person: z.string().optional().describe("A person's id, LinkedIn id or profile URL."),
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
    summary: 'Snooze or dismiss a conversation, or undo either',
    description:
      'A dismissed conversation needs no reply. A snooze and a dismissal both end when the other person writes again.',
    params: conversationParams,
    body: z
      .strictObject({
        dismissed: z.boolean().optional(),
        snoozedUntil: laterSchema
          .nullish()
          .describe(`When the conversation needs a reply again. ${LATER_FORMS} Null ends the snooze.`),
        messageId: idParams.shape.id
          .optional()
          .describe('The last message that you have read. A later message still needs a reply.'),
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
      order: z
        .enum(['asc', 'desc'])
        .default('asc')
        .describe('The order of the times at which the messages were sent.'),
    }),
    data: messagePage.extend({
      messages: z.array(messageSchema.extend(authorsSchema.shape)),
      pending: z
        .array(actionSchema)
        .describe(
          'The replies that are queued, scheduled, awaiting approval, unconfirmed or failed, oldest first. Every page includes all of them.',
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
      q: wordsQuery.describe("Words to find in a message's text, subject or file names."),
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
