import type {
  Attachment,
  KnownCard,
  Message,
  MessageForm,
  Reaction,
  Thread,
} from '../../core/inbox/messaging.js';
import type { MessagesPage, SeenReceipt, ThreadChanges, ThreadsPage } from '../provider.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { degreeOf, memberIdIn } from './identity.js';

const ADVERTS = ['messageAdRenderContent', 'conversationAdsMessageContent'];
const FORMS: Record<string, MessageForm> = { EDITED: 'edited', RECALLED: 'recalled', SYSTEM: 'system' };

/** The thread or message id that ends a URN, after the mailbox. */
export function idAfterMailbox(urn: Node): string | null {
  return /,([^,()]+)\)$/.exec(urn.text ?? '')?.[1] ?? null;
}

/** A list that may be left out when it is empty. A hole in it is an error, unless a pointer dangles, as LinkedIn's do. */
function entriesOf(list: Node, type: 'fields' | 'string', what: string): Node[] {
  const entries = list.expect('list', what).list.filter(({ value }) => value !== undefined);
  if (entries.some((entry) => !entry.expect(type, what).exists)) throw unexpectedShape(what);
  return entries;
}

function rowsOf(collection: Node, what: string): Node[] {
  collection.elements(what);
  return entriesOf(collection.get('elements'), 'fields', what);
}

function attachmentOf(kind: string, content: Node): Attachment {
  const artifact = content.get('artifacts').list.at(-1)?.get('fileIdentifyingUrlPathSegment').text ?? '';
  const places = [
    content.get('url'),
    content.get('media', 'url'),
    content.get('hostUrn'),
    content.get('originalMessage', 'entityUrn'),
    content.get('progressiveStreams').list[0]?.get('streamingLocations').list[0]?.get('url'),
  ];
  return {
    kind,
    name: content.get('name').text ?? content.get('title').text,
    mediaType: content.get('mediaType').text,
    reference:
      places.find((place) => place?.text)?.text ??
      (`${content.get('rootUrl').text ?? ''}${artifact}` || null),
  };
}

function messageOf(node: Node, ownerId: string): Message {
  const [id, sentAt] = [idAfterMailbox(node.get('entityUrn')), node.get('deliveredAt').number];
  // Never `actor`: on the owner's invitation note it names the other person.
  const sender = node.get('sender', 'hostIdentityUrn').text ?? node.pointer('sender');
  if (!id || sentAt === null || !sender) throw unexpectedShape("a message's id, time or sender");
  const contents = entriesOf(node.get('renderContent'), 'fields', "a message's content").flatMap((item) =>
    item.keys.map((kind) => attachmentOf(kind, item.get(kind))),
  );
  const form =
    FORMS[node.get('messageBodyRenderFormat').expect('string', "a message's form").text ?? ''] ?? 'plain';
  const words = node.get('body', 'text').expect('string', "a message's text");
  const mayHaveNoWords = contents.length > 0 || form === 'recalled' || form === 'system';
  if (!words.exists && !mayHaveNoWords) throw unexpectedShape("a message's text");
  const senderId = memberIdIn(sender);
  const away = node
    .get('renderContent')
    .list.map((item) => item.get('awayMessage'))
    .find(({ exists }) => exists);
  return {
    id,
    direction: senderId === ownerId ? 'out' : 'in',
    senderId,
    sentAt,
    text: words.text ?? away?.get('text').text ?? away?.get('text', 'text').text ?? '',
    subject: node.get('subject').text,
    form,
    sponsored: contents.some(({ kind }) => ADVERTS.includes(kind)),
    automatic: away !== undefined,
    originToken: node.get('originToken').text,
    attachments: contents.filter(({ kind }) => !ADVERTS.includes(kind) && kind !== 'awayMessage'),
    reactions: entriesOf(node.get('reactionSummaries'), 'fields', "a message's reactions").map(reactionOf),
  };
}

function reactionOf(summary: Node): Reaction {
  const [emoji, count] = [summary.get('emoji').text, summary.get('count').number];
  if (!emoji || count === null) throw unexpectedShape("a reaction's emoji or count");
  return { emoji, count, byOwner: summary.get('viewerReacted').expect('boolean', 'who reacted').isTrue };
}

function participantOf(node: Node): KnownCard[] {
  const urn = node.get('hostIdentityUrn').text;
  if (!urn) throw unexpectedShape("a participant's id");
  const memberId = memberIdIn(urn);
  const member = node.get('participantType', 'member');
  const text = (field: string): string | null => member.get(field, 'text').text;
  // All closed accounts share one id.
  if (!memberId || memberId === 'UNKNOWN') return [];
  return [
    {
      memberId,
      publicId: null,
      firstName: text('firstName'),
      lastName: text('lastName'),
      headline: text('headline'),
      location: null,
      degree: degreeOf(member.get('distance').text),
    },
  ];
}

function threadOf(node: Node, ownerId: string): Thread {
  const [threadId, lastActivityAt] = [
    idAfterMailbox(node.get('entityUrn')),
    node.get('lastActivityAt').number,
  ];
  if (!threadId || lastActivityAt === null) throw unexpectedShape("a conversation's id or time");
  const unreadCount = node.get('unreadCount').number ?? (node.get('read').isTrue ? 0 : null);
  if (unreadCount === null || !node.get('conversationParticipants').exists || !node.get('categories').exists)
    throw unexpectedShape("a conversation's participants, categories or unread count");
  const everyone = entriesOf(node.get('conversationParticipants'), 'fields', "a conversation's participants");
  const categories = entriesOf(node.get('categories'), 'string', "a conversation's categories").map(
    ({ text }) => text,
  );
  const disabled = entriesOf(node.get('disabledFeatures'), 'fields', "a conversation's features").map(
    (one) => one.get('disabledFeature').expect('string', "a conversation's features").text,
  );
  const [last] = entriesOf(node.get('messages', 'elements'), 'fields', "a conversation's last message");
  const lastMessage = last ? messageOf(last, ownerId) : null;
  const company = everyone
    .map((one) => one.get('participantType', 'organization', 'name', 'text').text)
    .find(Boolean);
  return {
    threadId,
    title: node.get('title').text ?? company ?? null,
    participants: everyone.flatMap(participantOf).filter(({ memberId }) => memberId !== ownerId),
    group: node.get('groupChat').isTrue || everyone.length > 2,
    inmail: categories.includes('INMAIL'),
    sponsored: lastMessage?.sponsored ?? false,
    archived: categories.includes('ARCHIVE'),
    canReply: !disabled.includes('REPLY'),
    unreadCount,
    lastActivityAt,
    lastMessage,
  };
}

/** Each query names its collection differently, and has only the one. */
function collectionIn(root: Node, prefix: string): Node {
  const data = root.get('data');
  return data.get(data.keys.find((key) => key.startsWith(prefix)) ?? '');
}

export function parseThreads(
  root: Node,
  ownerId: string,
): ThreadsPage & Pick<ThreadChanges, 'syncToken' | 'isDelta'> {
  const collection = collectionIn(root, 'messengerConversations');
  return {
    threads: rowsOf(collection, 'the conversations').map((node) => threadOf(node, ownerId)),
    nextCursor: collection.get('metadata', 'nextCursor').expect('string', 'the next page').text,
    syncToken: collection.get('metadata', 'newSyncToken').text,
    isDelta: !collection.get('metadata', 'shouldClearCache').isTrue,
  };
}

export function parseMessages(root: Node, ownerId: string): MessagesPage {
  const collection = collectionIn(root, 'messengerMessages');
  const messages = rowsOf(collection, 'the messages').map((node) => messageOf(node, ownerId));
  return {
    messages: [...new Map(messages.map((message) => [message.id, message])).values()].sort(
      (first, second) => first.sentAt - second.sentAt,
    ),
    syncToken: collection.get('metadata', 'newSyncToken').text,
  };
}

export function parseSeenReceipts(root: Node, ownerId: string): SeenReceipt[] {
  return collectionIn(root, 'messengerSeenReceipts')
    .elements('the receipts')
    .flatMap((receipt) => {
      const [messageId, seenAt, reader] = [
        idAfterMailbox(receipt.get('message', 'entityUrn')),
        receipt.get('seenAt').number,
        receipt.get('seenByParticipant', 'hostIdentityUrn').text,
      ];
      if (!messageId || !seenAt || !reader) throw unexpectedShape("a receipt's message, time or reader");
      return memberIdIn(reader) === ownerId ? [] : { messageId, seenAt };
    });
}
