import { z } from 'zod';
import { type Account, getAccount } from '../../core/accounts/store/accounts.js';
import { LONGEST_TEXT } from '../../core/actions/action.js';
import { MOST_SCHEDULED, repliesCountFrom } from '../../core/actions/scheduled.js';
import { attachmentIdsSchema } from '../../core/attachments/attachment.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import type { Conversation } from '../../core/inbox/store/conversations.js';
import { LATER_FORMS, laterSchema, timeMeantBy } from '../../core/later.js';
import type { Tx } from '../../core/store/store.js';
import { assertNoPlaceholder } from '../../core/wording/placeholders.js';
import { type Call, route } from '../http/route.js';
import { type ActionRequest, act, acting, asTypedSchema, subjectSchema, textOf } from './action-call.js';
import { counterpartIn, getConversation, type Recipient, recipientSchema, toPerson } from './recipient.js';

/** A conversation has one account, so `X-User-Id` can be left out. */
async function conversationWithAccount(call: Call, id: string): Promise<[Conversation, Account]> {
  const { store, tenant, userId } = call;
  const accountId = userId === undefined ? undefined : (await call.account()).id;
  const conversation = await getConversation(store.db, { tenantId: tenant.id, accountId }, id);
  return [conversation, await getAccount(store.db, conversation.accountId)];
}

async function intoConversation(
  tx: Tx,
  conversation: Conversation,
  recipient: Recipient,
): Promise<ActionRequest> {
  if (!conversation.canReply)
    throw new AndanteError(
      'conflict',
      'This conversation does not allow replies.',
      forPrograms('Write to the person by `profileUrl` instead.'),
    );
  return {
    type: 'send',
    conversationId: conversation.id,
    personId: await counterpartIn(tx, conversation, recipient),
  };
}

const NOT_SCHEDULED = new AndanteError(
  'invalid_request',
  'body.evenIfTheyWrite: This is only for a scheduled message.',
  'Give `sendAt` too, or leave it out.',
);

export const messageRoutes = [
  route({
    ...acting,
    path: '/send',
    name: 'sendMessage',
    summary: 'Send a message to a person, or into a conversation',
    description:
      'A message to a person goes into the existing conversation with them, even if it began as an InMail. It never goes into a group.' +
      ` An account can have ${MOST_SCHEDULED} scheduled messages, each up to a year ahead.`,
    body: recipientSchema.extend({
      conversationId: z
        .string()
        .max(500)
        .optional()
        .describe("The conversation's id, or the URL, URN or id of its thread on LinkedIn."),
      message: textOf(LONGEST_TEXT.send),
      attachments: attachmentIdsSchema.optional(),
      asTyped: asTypedSchema,
      sendAt: laterSchema
        .optional()
        .describe(`Sends it later, within working hours, unless they write first. ${LATER_FORMS}`),
      evenIfTheyWrite: z.boolean().optional(),
      unlessPending: z
        .boolean()
        .optional()
        .describe(
          'If an action with the same text and files is already pending for them, returns that action, whichever API key created it.',
        ),
    }),
    async handle(call) {
      const {
        conversationId,
        message: text,
        attachments: attachmentIds,
        sendAt,
        evenIfTheyWrite,
      } = call.body;
      assertNoPlaceholder(text, call.body.asTyped, 'message');
      if (evenIfTheyWrite && !sendAt) throw NOT_SCHEDULED;
      const [conversation, account] =
        conversationId === undefined
          ? [undefined, await call.account()]
          : await conversationWithAccount(call, conversationId);
      async function describe(tx: Tx): Promise<ActionRequest> {
        const request = conversation
          ? await intoConversation(tx, conversation, call.body)
          : await toPerson(tx, account, 'send', call.body);
        const message = { ...request, text, options: { ...request.options, attachmentIds } };
        if (!sendAt) return message;
        return {
          ...message,
          sendAt: timeMeantBy(sendAt, account.timeZone, tx.now),
          unlessReplyAfter: evenIfTheyWrite
            ? null
            : await repliesCountFrom(tx, { ...request, accountId: account.id }),
        };
      }
      return act(call, account, describe, {
        unlessPending: call.body.unlessPending,
        isScheduled: Boolean(sendAt),
      });
    },
  }),
  route({
    ...acting,
    path: '/inmail',
    name: 'sendInMail',
    summary: 'Send an InMail, which needs no connection',
    description:
      'Andante asks LinkedIn for the cost just before it sends. If they are a connection or a conversation exists, it sends an ordinary message without the subject.',
    body: recipientSchema.extend({
      subject: subjectSchema.optional(),
      message: textOf(LONGEST_TEXT.inmail),
      maxCredits: z
        .int()
        .min(0)
        .max(1)
        .default(0)
        .describe('With 0, it is sent only if LinkedIn says that it is free.'),
      asTyped: asTypedSchema,
    }),
    async handle(call) {
      const { subject = null, message: text, maxCredits, asTyped, ...recipient } = call.body;
      assertNoPlaceholder(subject, asTyped, 'subject');
      assertNoPlaceholder(text, asTyped, 'message');
      const account = await call.account();
      return act(call, account, async (tx) => {
        const request = await toPerson(tx, account, 'send', recipient);
        return { ...request, text, options: { ...request.options, inmail: { subject, maxCredits } } };
      });
    },
  }),
  route({
    ...acting,
    path: '/conversations/:id/read',
    name: 'markConversationRead',
    summary: 'Mark a conversation as read, in Andante and on LinkedIn',
    params: z.object({ id: z.string() }),
    async handle(call) {
      const [conversation, account] = await conversationWithAccount(call, call.params.id);
      return act(call, account, () => ({ type: 'read', conversationId: conversation.id }));
    },
  }),
];
