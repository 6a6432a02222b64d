import { z } from 'zod';
import {
  attachmentSchema,
  listedPreviewOf,
  MESSAGE_FORMS,
  reactionSchema,
} from '../../core/inbox/messaging.js';
import type { StoredMessage } from '../../core/inbox/store/messages.js';
import { timestamp } from '../../core/schemas.js';

export const messageSchema = z.object({
  id: z.string(),
  conversationId: z.string(),
  direction: z.enum(['in', 'out']),
  senderId: z
    .string()
    .nullable()
    .describe("A participant's `personId`. It is null if the account or a company sent the message."),
  text: z.string(),
  subject: z.string().nullable(),
  sentAt: timestamp,
  seenAt: timestamp.nullable().describe('When the recipient saw it, if the account sent it.'),
  form: z.enum(MESSAGE_FORMS),
  sponsored: z.boolean().describe('True for an advert.'),
  automatic: z.boolean().describe('True for an away message, which does not count as a reply.'),
  attachments: z.array(attachmentSchema),
  reactions: z.array(reactionSchema),
});

export const lastMessageSchema = messageSchema.extend({
  preview: z
    .string()
    .describe("The message's text, or the names of its files if it has no text. It is never empty."),
});

export function presentLastMessage(
  message: StoredMessage | undefined,
): z.infer<typeof lastMessageSchema> | null {
  return message ? { ...message, preview: listedPreviewOf(message) } : null;
}
