import { z } from 'zod';
import { attachmentSchema, listedPreviewOf, MESSAGE_FORMS, reactionSchema } from '../../core/inbox/messaging.js';
import type { StoredMessage } from '../../core/inbox/store/messages.js';
import { timestamp } from '../../core/schemas.js';

export const messageSchema = z.object({
  id: z.string(),
  conversationId: z.string(),
  direction: z.enum(['in', 'out']),
  senderId: z.string().nullable().describe("A participant's personId. Null for the owner or a company."),
  text: z.string(),
  subject: z.string().nullable(),
  sentAt: timestamp,
  seenAt: timestamp.nullable(),
  form: z.enum(MESSAGE_FORMS),
  sponsored: z.boolean(),
  automatic: z.boolean().describe('An away message, which is no reply.'),
  attachments: z.array(attachmentSchema),
  reactions: z.array(reactionSchema),
});

export const lastMessageSchema = messageSchema.extend({
  preview: z.string().describe('Its text, or the names of its files if it has no text.'),
});

export function presentLastMessage(
  message: StoredMessage | undefined,
): z.infer<typeof lastMessageSchema> | null {
  return message ? { ...message, preview: listedPreviewOf(message) } : null;
}
