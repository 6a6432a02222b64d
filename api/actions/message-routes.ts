import { z } from 'zod';
import { type Account, getAccount } from '../../core/accounts/store/accounts.js';
import { LONGEST_TEXT } from '../../core/actions/action.js';
import { attachmentIdsSchema } from '../../core/attachments/attachment.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import type { Conversation } from '../../core/inbox/store/conversations.js';
import { assertNoPlaceholder } from '../../core/wording/placeholders.js';
import { type Call, route } from '../http/route.js';
import { act, acting, asTypedSchema, subjectSchema, textOf } from './action-call.js';
import { counterpartIn, getConversation, recipientSchema, toPerson } from './recipient.js';

/** A conversation has one account, so `X-User-Id` can be left out. */
async function conversationWithAccount(call: Call, id: string): Promise<[Conversation, Account]> {
  const { store, tenant, userId } = call;
  const accountId = userId === undefined ? undefined : (await call.account()).id;
  const conversation = await getConversation(store.db, { tenantId: tenant.id, accountId }, id);
  return [conversation, await getAccount(store.db, conversation.accountId)];
}

export const messageRoutes = [
  route({
    ...acting,
    path: '/send',
    name: 'sendMessage',
    summary: 'Send a message to a person, or into a conversation',
    description:
      'A message to a person goes into their existing thread, an InMail too, and never into a group.',
    body: recipientSchema.extend({
      conversationId: z.string().max(500).optional(),
      message: textOf(LONGEST_TEXT.send),
      attachments: attachmentIdsSchema.optional(),
      asTyped: asTypedSchema,
      unlessPending: z
        .boolean()
        .optional()
        .describe(
          'If the same words and files are already on their way to them, returns that action, whichever key asked for it.',
        ),
    }),
    async handle(call) {
      const {
        conversationId,
        message: text,
        attachments: attachmentIds,
        asTyped,
        unlessPending,
        ...recipient
      } = call.body;
      assertNoPlaceholder(text, asTyped, 'message');
      if (conversationId === undefined) {
        const account = await call.account();
        return act(
          call,
          account,
          async (tx) => {
            const request = await toPerson(tx, account, 'send', recipient);
            return { ...request, text, options: { ...request.options, attachmentIds } };
          },
          { unlessPending },
        );
      }
      const [conversation, account] = await conversationWithAccount(call, conversationId);
      return act(
        call,
        account,
        async (tx) => {
          if (!conversation.canReply)
            throw new AndanteError(
              'conflict',
              'This conversation takes no answer.',
              forPrograms('Write to the person by `profileUrl` instead.'),
            );
          return {
            type: 'send',
            text,
            options: { attachmentIds },
            conversationId: conversation.id,
            personId: await counterpartIn(tx, conversation, recipient),
          };
        },
        { unlessPending },
      );
    },
  }),
  route({
    ...acting,
    path: '/inmail',
    name: 'sendInMail',
    summary: 'Send an InMail, which needs no connection',
    description:
      'LinkedIn is asked for its cost just before the send. To a connection, or into a thread that exists, it goes as an ordinary message, without its subject.',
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
    summary: 'Mark a conversation read, here and on LinkedIn',
    params: z.object({ id: z.string() }),
    async handle(call) {
      const [conversation, account] = await conversationWithAccount(call, call.params.id);
      return act(call, account, () => ({ type: 'read', conversationId: conversation.id }));
    },
  }),
];
