import { z } from 'zod';
import { LONGEST_TEXT, longestNote, REACTIONS } from '../../core/actions/action.js';
import { AndanteError } from '../../core/errors.js';
import { parsePostAddress } from '../../core/people/page-ids.js';
import { assertNoPlaceholder } from '../../core/wording/placeholders.js';
import { route } from '../http/route.js';
import { act, acting, asTypedSchema, textOf } from './action-call.js';
import { recipientSchema, toPerson } from './recipient.js';

const postSchema = z.strictObject({
  postUrl: z.string().max(2000).describe("The post's URL, URN or activity id."),
});

export const actRoutes = [
  route({
    ...acting,
    path: '/connect',
    name: 'invite',
    summary: 'Invite a person to connect',
    body: recipientSchema.extend({
      message: z.string().nullish().describe('The note: up to 200 characters, or 300 with Premium.'),
      asTyped: asTypedSchema,
      onNoteLimit: z
        .enum(['fail', 'hold', 'send_without_note'])
        .default('fail')
        .describe(
          "What to do when the account has used up LinkedIn's allowance of notes. An approved note is never dropped.",
        ),
    }),
    async handle(call) {
      const { message, asTyped, onNoteLimit, ...recipient } = call.body;
      assertNoPlaceholder(message, asTyped, 'message');
      const account = await call.account();
      const text = message?.trim() ? message : null;
      if (text && text.length > longestNote(account)) {
        throw new AndanteError(
          'invalid_request',
          `The note has ${text.length} characters, and this account may send ${longestNote(account)}.`,
          'Shorten it.',
        );
      }
      return act(call, account, async (tx) => {
        const request = await toPerson(tx, account, 'connect', recipient);
        return { ...request, text, options: { ...request.options, onNoteLimit } };
      });
    },
  }),
  ...(['visit', 'follow'] as const).map((type) =>
    route({
      ...acting,
      path: `/${type}`,
      name: `${type}Person`,
      summary:
        type === 'visit' ? 'Visit a profile, which LinkedIn may report to its owner' : 'Follow a person',
      body: recipientSchema,
      async handle(call) {
        const account = await call.account();
        return act(call, account, (tx) => toPerson(tx, account, type, call.body));
      },
    }),
  ),
  ...(['withdraw', 'accept', 'ignore'] as const).map((type) =>
    route({
      ...acting,
      path: `/invitations/${type}`,
      name: `${type}Invitation`,
      summary: `${type === 'withdraw' ? 'Withdraw a sent' : `${type === 'accept' ? 'Accept' : 'Ignore'} a received`} invitation, named by its id or its person`,
      body: recipientSchema.extend({
        invitationId: z
          .string()
          .regex(/^(urn:li:\w*[iI]nvitation:)?\d{1,25}$/, "Expected the invitation's id or URN, as a string")
          .optional(),
      }),
      async handle(call) {
        const { invitationId, ...recipient } = call.body;
        if (invitationId && Object.keys(recipient).length > 0)
          throw new AndanteError(
            'invalid_request',
            'The request has both an invitation id and a person.',
            'Give only one of them.',
          );
        const account = await call.account();
        return act(call, account, (tx) =>
          invitationId
            ? { type, options: { invitationId: invitationId.replace(/^\D+/, '') } }
            : toPerson(tx, account, type, recipient),
        );
      },
    }),
  ),
  route({
    ...acting,
    path: '/like',
    name: 'likePost',
    summary: 'React to a post',
    body: postSchema.extend({ reaction: z.enum(REACTIONS).default('LIKE') }),
    handle: async (call) =>
      act(call, await call.account(), () => ({
        type: 'like',
        options: { ...parsePostAddress(call.body.postUrl), reaction: call.body.reaction },
      })),
  }),
  route({
    ...acting,
    path: '/comment',
    name: 'commentOnPost',
    summary: 'Comment on a post',
    body: postSchema.extend({ text: textOf(LONGEST_TEXT.comment), asTyped: asTypedSchema }),
    async handle(call) {
      const { text, asTyped, postUrl } = call.body;
      assertNoPlaceholder(text, asTyped);
      return act(call, await call.account(), () => ({
        type: 'comment',
        text,
        options: parsePostAddress(postUrl),
      }));
    },
  }),
  route({
    ...acting,
    path: '/post',
    name: 'publishPost',
    summary: 'Publish a post',
    body: z.strictObject({
      text: textOf(LONGEST_TEXT.post),
      asTyped: asTypedSchema,
      visibility: z.enum(['ANYONE', 'CONNECTIONS_ONLY']).default('ANYONE'),
    }),
    async handle(call) {
      const { text, asTyped, visibility } = call.body;
      assertNoPlaceholder(text, asTyped);
      return act(call, await call.account(), () => ({ type: 'post', text, options: { visibility } }));
    },
  }),
];
