import { LinkedInError } from '../errors.js';
import type { Intent, OutgoingMessage, SentMessage } from '../provider.js';
import type { Wire } from '../strategies.js';
import type { Node } from '../wire/node.js';
import { unclear } from '../wire/write.js';
import { profileUrn } from './identity.js';
import { conversationUrn } from './messaging.js';
import { idAfterMailbox } from './messaging-answers.js';

export function parseSentMessage(root: Node): SentMessage {
  const value = root.get('value');
  const [id, threadId, sentAt] = [
    idAfterMailbox(value.get('entityUrn')),
    idAfterMailbox(value.get('conversationUrn')),
    value.get('deliveredAt').number,
  ];
  if (!id || !threadId || sentAt === null) throw unclear('Its response has no message in it.');
  return { id, threadId, sentAt };
}

const AS_INMAIL = {
  'com.linkedin.voyager.dash.messaging.MessageCreateContent': {
    messageCreateContentUnion: { premiumInMail: {} },
  },
};

export async function sendMessage(
  { http, ownerId }: Wire,
  { to, text, originToken, inmail, files = [] }: OutgoingMessage,
  intent: Intent,
): Promise<SentMessage> {
  const body = {
    mailboxUrn: profileUrn(ownerId),
    // The token's 16 bytes as 16 characters, as the web app sends it.
    trackingId: Buffer.from(originToken.replaceAll('-', ''), 'hex').toString('latin1'),
    dedupeByClientGeneratedToken: false,
    ...('memberId' in to && { hostRecipientUrns: [profileUrn(to.memberId)] }),
    ...(inmail && { hostMessageCreateContent: AS_INMAIL }),
    message: {
      ...('threadId' in to && { conversationUrn: conversationUrn(ownerId, to.threadId) }),
      originToken,
      ...(inmail?.subject && { subject: inmail.subject }),
      body: { text, attributes: [] },
      renderContentUnions: files.map(({ urn, size, mediaType, name }) => ({
        file: { assetUrn: urn, byteSize: size, mediaType, name },
      })),
    },
  };
  const request = {
    path: 'voyagerMessagingDashMessengerMessages',
    query: { action: 'createMessage' },
    inline: true,
    contentType: 'text/plain;charset=UTF-8',
    body,
  };
  return parseSentMessage(await http.write(request, intent));
}

export async function markRead({ http, ownerId }: Wire, threadId: string, intent: Intent): Promise<void> {
  const urn = conversationUrn(ownerId, threadId);
  const body = { entities: { [urn]: { patch: { $set: { read: true } } } } };
  const root = await http.write(
    { path: 'voyagerMessagingDashMessengerConversations', query: { ids: [urn] }, inline: true, body },
    intent,
  );
  if (root.get('errors').keys.length > 0)
    throw new LinkedInError('refused', 'LinkedIn did not mark the conversation read.');
}
