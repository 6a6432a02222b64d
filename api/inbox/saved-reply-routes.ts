import { z } from 'zod';
import { LONGEST_TEXT } from '../../core/actions/action.js';
import { findAllFields } from '../../core/lists/store/lists.js';
import { assertIsTemplate, fillSavedReply, saveReply } from '../../core/saved-replies/saved-replies.js';
import {
  deleteSavedReply,
  findSavedReply,
  listSavedReplies,
  lockSavedReply,
  type SavedReply,
  updateSavedReply,
} from '../../core/saved-replies/store/saved-replies.js';
import { timestamp } from '../../core/schemas.js';
import { assertVersion, givenVersion, versionFrom, versionSchema } from '../../core/version.js';
import { spellingsOf } from '../../core/wording/variables.js';
import { getConversation } from '../actions/recipient.js';
import { type Call, route } from '../http/route.js';
import { found, idParams, nameSchema } from '../http/schemas.js';
import { conversationParams } from './conversation-routes.js';

const givenSchema = z.strictObject({
  name: nameSchema,
  text: z
    .string()
    .trim()
    .min(1)
    .max(LONGEST_TEXT.send)
    .describe('A template, as in a campaign, with variables such as {{firstName}}.'),
});
const savedReplySchema = z.object({
  id: z.string(),
  name: z.string(),
  text: z.string(),
  version: versionSchema,
  createdAt: timestamp,
});
const oneReply = z.object({ savedReply: savedReplySchema });

function present(reply: SavedReply): z.infer<typeof savedReplySchema> {
  return { ...reply, version: versionFrom(reply.name, reply.text) };
}

function getSavedReply({ store, tenant }: Call, id: string): Promise<SavedReply> {
  return found(findSavedReply(store.db, { tenantId: tenant.id, id }), 'saved reply', '/api/saved-replies');
}

export const savedReplyRoutes = [
  route({
    method: 'GET',
    path: '/saved-replies',
    name: 'listSavedReplies',
    summary: 'List all saved replies, by name',
    data: z.object({
      savedReplies: z.array(savedReplySchema),
      variables: z.array(z.string()).describe('The variables that a saved reply can use.'),
    }),
    handle: async ({ store, tenant }) => ({
      savedReplies: (await listSavedReplies(store.db, tenant.id)).map(present),
      variables: spellingsOf(await findAllFields(store.db, tenant.id)),
    }),
  }),
  route({
    method: 'POST',
    path: '/saved-replies',
    name: 'createSavedReply',
    summary: 'Save a reply for the whole team',
    headers: ['Idempotency-Key'],
    body: givenSchema,
    status: 201,
    data: oneReply,
    async handle(call) {
      const { id } = await call.once((tx, id) =>
        saveReply(tx, { ...call.body, id, tenantId: call.tenant.id }),
      );
      return { savedReply: present(await getSavedReply(call, id)) };
    },
  }),
  route({
    method: 'PATCH',
    path: '/saved-replies/:id',
    name: 'updateSavedReply',
    summary: 'Change a saved reply',
    params: idParams,
    body: givenSchema.partial().extend({ version: givenVersion }),
    data: oneReply,
    async handle(call) {
      const { version, ...change } = call.body;
      const { id, tenantId } = await getSavedReply(call, call.params.id);
      return call.store.transact(async (tx) => {
        const reply = await found(lockSavedReply(tx, id), 'saved reply', '/api/saved-replies');
        assertVersion(version, present(reply).version);
        if (change.text && change.text !== reply.text) await assertIsTemplate(tx.db, tenantId, change.text);
        await updateSavedReply(tx.db, reply, change);
        return { savedReply: present({ ...reply, ...change }) };
      });
    },
  }),
  route({
    method: 'DELETE',
    path: '/saved-replies/:id',
    name: 'deleteSavedReply',
    summary: 'Delete a saved reply',
    params: idParams,
    data: z.object({ id: z.string() }),
    async handle(call) {
      const reply = await getSavedReply(call, call.params.id);
      await call.store.transact((tx) => deleteSavedReply(tx.db, reply));
      return reply;
    },
  }),
  route({
    method: 'GET',
    path: '/conversations/:id/saved-replies/:replyId',
    name: 'fillSavedReply',
    summary: 'Fill in a saved reply for a conversation. Nothing is sent.',
    description: 'Pass the text to POST /api/send. Returns 409 if a variable has no value for this person.',
    params: conversationParams.extend({ replyId: idParams.shape.id }),
    data: z.object({ text: z.string() }),
    async handle(call) {
      const { store, tenant, params } = call;
      const conversation = await getConversation(store.db, { tenantId: tenant.id }, params.id);
      return {
        text: await fillSavedReply(store.db, await getSavedReply(call, params.replyId), conversation),
      };
    },
  }),
];
